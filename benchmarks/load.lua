-- For wrk. Arguments: pattern (hot, spread, batch or read), key, accounts, batch size, a unique prefix.
local pattern, accounts, batch, prefix
local sent = 0

function init(args)
  pattern, accounts, batch, prefix = args[1], tonumber(args[3]), tonumber(args[4]), args[5]
  wrk.headers["Authorization"] = "Bearer " .. args[2]
  wrk.headers["Content-Type"] = "application/json"
end

local function line(account, side)
  return '{"account_id":"account:' .. account .. '","side":"' .. side
    .. '","amount_cents":1999,"currency":"USD"}'
end

local function journal()
  local debit = pattern == "hot" and 0 or math.random(accounts)
  local credit = 1 + (debit + math.random(0, accounts - 2)) % accounts
  sent = sent + 1
  return '{"journal_id":"' .. prefix .. sent .. '","entries":['
    .. line(debit, "debit") .. "," .. line(credit, "credit") .. "]}"
end

function request()
  if pattern == "read" then
    return wrk.format("GET", "/accounts/account:" .. math.random(accounts))
  elseif pattern == "batch" then
    local journals = {}
    for n = 1, batch do journals[n] = journal() end
    return wrk.format("POST", "/ledger/batch", nil, '{"journals":[' .. table.concat(journals, ",") .. "]}")
  end
  return wrk.format("POST", "/ledger/post", nil, journal())
end

function done(summary, latency)
  local e = summary.errors
  print(string.format('{"requests": %d, "seconds": %f, "errors": %d, "p99_ms": %f}',
    summary.requests, summary.duration / 1e6,
    e.connect + e.read + e.write + e.status + e.timeout, latency:percentile(99) / 1e3))
end
