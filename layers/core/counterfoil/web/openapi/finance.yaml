openapi: 3.1.0
info:
  title: Counterfoil finance API
  version: 0.1.0
  description: 'A double-entry ledger whose every change is signed and can be verified offline.


    - Amounts are JSON integers of minor units: `1999` is 19.99 USD. They can exceed 2^53, so read them
    with a parser that keeps large integers.

    - An id is 1 to 200 printable characters. Percent-encode it in a path. Ids and account names are in
    the public part of the audit log, so keep personal data out of them.

    - Times are RFC 3339 with an offset. A bare date is midnight UTC, or the day''s end where it closes
    a range.

    - An unknown field or parameter is refused. A refusal changes nothing.'
  license:
    name: MIT
    identifier: MIT
servers:
- url: /
tags:
- name: Journals
  description: Lines that balance in each currency.
- name: Accounts
  description: A first posting opens an account, with no guard.
- name: Holds
  description: Funds set aside now, and captured or voided later.
- name: Reports
  description: The trial balance, and closed periods.
- name: Invoices
  description: Invoices, their PDFs and their payments.
- name: Reconciliation
  description: Comparing an account with a bank's or a provider's records.
- name: Stripe
  description: For reconciliation and Checkout.
- name: Audit log
  description: Signed events, checkpoints and receipts.
- name: Proofs
  description: Signed statements of what was posted.
- name: Exports
  description: The log as a file, for auditors and for a restore.
- name: Webhooks
  description: Events sent to a URL of yours, signed.
- name: Service
  description: Who you are, and whether the service is up.
paths:
  /ledger/post:
    post:
      operationId: post_journal
      tags:
      - Journals
      summary: Post a journal whose lines balance in each currency
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewJournal'
            example:
              journal_id: top-up-1001
              entries:
              - account_id: asset:bank
                side: debit
                amount_cents: 5000
                currency: USD
              - account_id: liability:wallet:user-42
                side: credit
                amount_cents: 5000
                currency: USD
              context:
                order_id: order-1001
              ts: '2025-11-17T12:00:00Z'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JournalPosted'
              example:
                ok: true
                journal_id: top-up-1001
                posted_at: '2026-12-21T07:54:41.833Z'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/{journal_id}:
    get:
      operationId: get_journal
      tags:
      - Journals
      summary: Read a journal, with the hash and signature of its audit event
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: journal_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: top-up-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneJournal'
              example:
                ok: true
                journal:
                  journal_id: top-up-1001
                  entries:
                  - account_id: asset:bank
                    side: debit
                    amount_cents: 5000
                    currency: USD
                    meta: {}
                  - account_id: liability:wallet:user-42
                    side: credit
                    amount_cents: 5000
                    currency: USD
                    meta: {}
                  context:
                    order_id: order-1001
                  ts: '2025-11-17T12:00:00.000Z'
                  posted_at: '2026-12-21T07:52:49.230Z'
                  reverses: null
                  reversed_by: null
                audit:
                  hash: 4bf73abb677e94d32bafe6930ef282c093e2a9d7d871d67b9632879deaa41ef1
                  prev_hash: d40b75c366a09c36a0dd2397c2feb0159f843f499263001d3b5aae92a1c1b8d9
                  signature: r4TLXINKtxl3XOI1kDj537EHHd+ZPWlHz7agk1AEXAtWu0GyMu0K5wqPeY7jz7GvqnSbRBgHdiR4ICTqy+iM3I2zoaaBDdD+b42mYX7LgUDCrfpMWIxNasnNXrUH0ZtCI2/AaZbeE5HOUPGp6F7ayroyN8+92AkihPJPJlvB5ImXLzUeJ4FzUm2T56JuIC9kc8Iiv5jxGWw45Oj/aXlE406hPnWZp4lJjq9Bag/grNeN0SLNrg9f8TPi8mn0xzgP9ocBYw2JDsNyTIz/Qj6C3NJbAmFg9RfcjlM/Jg5A+HWb6KFOyVWIusqwvoiM1lSE4RJCGuzBdgEP4h4m1Z717g==
                  signer_kid: rsa-32ed8c018a09371a
                  actor_id: operator:key_f84bc4ce97467bfa
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /journals:
    get:
      operationId: list_journals
      tags:
      - Journals
      summary: List journals by `ts`, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: from_ts
        in: query
        required: false
        description: The start of the range, included.
        schema:
          type: string
          format: date-time
      - name: to_ts
        in: query
        required: false
        description: The end of the range, included.
        schema:
          type: string
          format: date-time
        example: '2025-11-30'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JournalPage'
              example:
                ok: true
                journals:
                - journal_id: top-up-1001
                  entries:
                  - account_id: asset:bank
                    side: debit
                    amount_cents: 5000
                    currency: USD
                    meta: {}
                  - account_id: liability:wallet:user-42
                    side: credit
                    amount_cents: 5000
                    currency: USD
                    meta: {}
                  context:
                    order_id: order-1001
                  ts: '2025-11-17T12:00:00.000Z'
                  posted_at: '2026-12-21T07:52:49.230Z'
                  reverses: null
                  reversed_by: null
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/{journal_id}/reverse:
    post:
      operationId: reverse_journal
      tags:
      - Journals
      summary: Undo a journal by posting its mirror
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: journal_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: fee-2
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Reversal'
            example:
              reason: Charged twice
              journal_id: fee-2-refund
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reversed'
              example:
                ok: true
                journal_id: fee-2-refund
                posted_at: '2026-12-21T07:52:49.280Z'
                reverses: fee-2
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/batch:
    post:
      operationId: post_batch
      tags:
      - Journals
      summary: Post up to 1,000 journals
      description: 'Each is atomic, and one that fails does not stop the rest.


        Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 4,194,304 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Batch'
            example:
              journals:
              - journal_id: fee-1
                entries:
                - account_id: liability:wallet:user-42
                  side: debit
                  amount_cents: 25
                  currency: USD
                - account_id: revenue:fees
                  side: credit
                  amount_cents: 25
                  currency: USD
              - journal_id: fee-2
                entries:
                - account_id: liability:wallet:user-42
                  side: debit
                  amount_cents: 25
                  currency: USD
                - account_id: revenue:fees
                  side: credit
                  amount_cents: 25
                  currency: USD
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchResults'
              example:
                ok: true
                results:
                - journal_id: fee-1
                  ok: true
                  posted_at: '2026-12-21T07:52:49.256Z'
                - journal_id: fee-2
                  ok: true
                  posted_at: '2026-12-21T07:52:49.256Z'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /accounts:
    post:
      operationId: open_account
      tags:
      - Accounts
      summary: Open an account, with a guard if it may not be overdrawn
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewAccount'
            example:
              account_id: liability:wallet:user-42
              guard: debits_must_not_exceed_credits
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneAccount'
              example:
                ok: true
                account:
                  account_id: liability:wallet:user-42
                  guard: debits_must_not_exceed_credits
                  balances: []
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_accounts
      tags:
      - Accounts
      summary: List accounts by id, with their balances
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: prefix
        in: query
        required: false
        schema:
          type: string
          maxLength: 200
          default: ''
        example: 'liability:'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AccountPage'
              example:
                ok: true
                accounts:
                - account_id: liability:merchant:7
                  guard: none
                  balances:
                  - currency: USD
                    debits_cents: 0
                    credits_cents: 1000
                    balance_cents: -1000
                    held_debits_cents: 0
                    held_credits_cents: 0
                - account_id: liability:wallet:user-42
                  guard: debits_must_not_exceed_credits
                  balances:
                  - currency: USD
                    debits_cents: 1050
                    credits_cents: 5025
                    balance_cents: -3975
                    held_debits_cents: 0
                    held_credits_cents: 0
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /accounts/{account_id}:
    get:
      operationId: get_account
      tags:
      - Accounts
      summary: Read an account's balance in each currency, now or as of any moment
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: account_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: liability:wallet:user-42
      - name: as_of
        in: query
        required: false
        description: Takes in the journals whose `ts` is at or before it.
        schema:
          type: string
          format: date-time
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneAccount'
              example:
                ok: true
                account:
                  account_id: liability:wallet:user-42
                  guard: debits_must_not_exceed_credits
                  balances:
                  - currency: USD
                    debits_cents: 1050
                    credits_cents: 5025
                    balance_cents: -3975
                    held_debits_cents: 0
                    held_credits_cents: 0
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /accounts/{account_id}/postings:
    get:
      operationId: list_postings
      tags:
      - Accounts
      summary: List an account's journal lines by `ts`, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: account_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: liability:wallet:user-42
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        example: 2
      - name: from_ts
        in: query
        required: false
        description: The start of the range, included.
        schema:
          type: string
          format: date-time
      - name: to_ts
        in: query
        required: false
        description: The end of the range, included.
        schema:
          type: string
          format: date-time
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PostingPage'
              example:
                ok: true
                postings:
                - journal_id: top-up-1001
                  side: credit
                  amount_cents: 5000
                  currency: USD
                  ts: '2025-11-17T12:00:00.000Z'
                - journal_id: fee-1
                  side: debit
                  amount_cents: 25
                  currency: USD
                  ts: '2026-12-21T07:52:49.256Z'
                next_cursor: eyJzY29wZSI6IjA0MjE3M2I0ZDZkMGFhZjIiLCJmaWx0ZXIiOnt9LCJhZnRlciI6IjIwMjYtMTItMjFUMDc6NTI6NDkuMjU2Wlx1MDAxZmZlZS0xXHUwMDFmMDAwIn0
            text/csv:
              schema:
                type: string
              example: 'journal_id,side,amount_cents,currency,ts,amount

                sale-nov,debit,12000,USD,2025-11-20T00:00:00.000Z,120.00

                sale-dec,debit,4500,USD,2025-12-02T00:00:00.000Z,45.00'
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /holds:
    post:
      operationId: place_hold
      tags:
      - Holds
      summary: Set funds aside
      description: 'They count against guards at once.


        Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewHold'
            example:
              hold_id: auth-1
              entries:
              - account_id: liability:wallet:user-42
                side: debit
                amount_cents: 1200
                currency: USD
              - account_id: liability:merchant:7
                side: credit
                amount_cents: 1200
                currency: USD
              expires_at: '2099-01-01T00:00:00Z'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneHold'
              example:
                ok: true
                hold:
                  hold_id: auth-1
                  status: pending
                  entries:
                  - account_id: liability:wallet:user-42
                    side: debit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  - account_id: liability:merchant:7
                    side: credit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  context: {}
                  created_at: '2026-12-21T07:52:49.296Z'
                  expires_at: '2099-01-01T00:00:00.000Z'
                  journal_id: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /holds/{hold_id}/capture:
    post:
      operationId: capture_hold
      tags:
      - Holds
      summary: Post a hold, or a part of a two-line hold, and free the rest
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: hold_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: auth-1
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Capture'
            example:
              amount_cents: 1000
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Captured'
              example:
                ok: true
                hold:
                  hold_id: auth-1
                  status: captured
                  entries:
                  - account_id: liability:wallet:user-42
                    side: debit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  - account_id: liability:merchant:7
                    side: credit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  context: {}
                  created_at: '2026-12-21T07:52:49.296Z'
                  expires_at: '2099-01-01T00:00:00.000Z'
                  journal_id: jrn_73687d52dbba71a4a85f
                journal_id: jrn_73687d52dbba71a4a85f
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /holds/{hold_id}/void:
    post:
      operationId: void_hold
      tags:
      - Holds
      summary: Free a hold without posting it
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: hold_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: auth-2
      - $ref: '#/components/parameters/IdempotencyKey'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneHold'
              example:
                ok: true
                hold:
                  hold_id: auth-2
                  status: voided
                  entries:
                  - account_id: liability:wallet:user-42
                    side: debit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  - account_id: liability:merchant:7
                    side: credit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  context: {}
                  created_at: '2026-12-21T07:52:49.346Z'
                  expires_at: '2099-01-01T00:00:00.000Z'
                  journal_id: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /holds/{hold_id}:
    get:
      operationId: get_hold
      tags:
      - Holds
      summary: Read a hold
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: hold_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: auth-1
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneHold'
              example:
                ok: true
                hold:
                  hold_id: auth-1
                  status: captured
                  entries:
                  - account_id: liability:wallet:user-42
                    side: debit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  - account_id: liability:merchant:7
                    side: credit
                    amount_cents: 1200
                    currency: USD
                    meta: {}
                  context: {}
                  created_at: '2026-12-21T07:52:49.296Z'
                  expires_at: '2099-01-01T00:00:00.000Z'
                  journal_id: jrn_73687d52dbba71a4a85f
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /reports/trial-balance:
    get:
      operationId: trial_balance
      tags:
      - Reports
      summary: Read every account's debits and credits
      description: 'All pages come from one checkpoint.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: as_of
        in: query
        required: false
        description: Takes in the journals whose `ts` is at or before it.
        schema:
          type: string
          format: date-time
        example: '2025-11-30'
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrialBalance'
              example:
                ok: true
                as_of: '2025-11-30T23:59:59.999Z'
                checkpoint:
                  size: 4
                  root: 7164ba5ef958f9a9a9f53728f884200b027c040e80481041ccd3894dd9351d38
                  note: 'counterfoil/93ec99bbda9dae6c5251a33969ae351f

                    4

                    cWS6XvlY+amp9Tco+IQgCwJ8BA6ASBBBzNOJTdk1HTg=


                    — counterfoil/93ec99bbda9dae6c5251a33969ae351f jAFuH97l/ALsZsyPn4qRCM5LB8KWxjgmLqqzks5ne1EdYmRt1mZwUF0R63FJOC1id23OhVbZrdnoSM4dRnbIVERMAQw=

                    '
                totals:
                - currency: USD
                  debits_cents: 12000
                  credits_cents: 12000
                accounts:
                - account_id: asset:bank
                  guard: none
                  balances:
                  - currency: USD
                    debits_cents: 12000
                    credits_cents: 0
                    balance_cents: 12000
                    held_debits_cents: 0
                    held_credits_cents: 0
                - account_id: revenue:sales
                  guard: none
                  balances:
                  - currency: USD
                    debits_cents: 0
                    credits_cents: 12000
                    balance_cents: -12000
                    held_debits_cents: 0
                    held_credits_cents: 0
                next_cursor: null
            text/csv:
              schema:
                type: string
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /periods/close:
    post:
      operationId: close_period
      tags:
      - Reports
      summary: Close the books through a moment, for good, and sign the closing trial balance
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewClose'
            example:
              through_ts: '2025-11-30'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Closed'
              example:
                ok: true
                through_ts: '2025-11-30T23:59:59.999Z'
                closed_at: '2026-12-21T07:52:53.823Z'
                proof_id: prf_faa66531e3fcfdae5bba
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /periods:
    get:
      operationId: list_periods
      tags:
      - Reports
      summary: List the closes, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ClosePage'
              example:
                ok: true
                periods:
                - through_ts: '2025-11-30T23:59:59.999Z'
                  closed_at: '2026-12-21T07:52:53.823Z'
                  proof_id: prf_faa66531e3fcfdae5bba
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices:
    post:
      operationId: create_invoice
      tags:
      - Invoices
      summary: Issue an invoice, and book its sale unless `journal_ref` names the journal that did
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewInvoice'
            example:
              invoice_id: inv-1001
              amount_cents: 35000
              currency: USD
              payer:
                id: buyer:1
                name: Acme
                address: '2 Sample Road

                  Springfield'
              due_date: '2099-01-31'
              lines:
              - description: Hosting, by the month
                quantity: 3
                unit_price_cents: 10000
              - description: Set-up
                unit_price_cents: 5000
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvoiceIssued'
              example:
                ok: true
                invoice_id: inv-1001
                journal_id: jrn_3344d2938ccfbe284bcd
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_invoices
      tags:
      - Invoices
      summary: List invoices, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: status
        in: query
        required: false
        schema:
          type: string
          enum:
          - open
          - partially_paid
          - paid
        example: open
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvoicePage'
              example:
                ok: true
                invoices:
                - invoice_id: inv-1002
                  status: open
                  amount_cents: 19999
                  paid_cents: 0
                  due_cents: 19999
                  unapplied_cents: 0
                  currency: USD
                  payer:
                    name: Acme
                    address: null
                    tax_id: null
                    email: null
                    id: buyer:1
                  due_date: null
                  lines: []
                  note: null
                  context: {}
                  journal_ref: sale-7
                  journal_id: sale-7
                  receivable_account: asset:orders:7
                  ts: '2026-12-21T07:52:48.780Z'
                  created_at: '2026-12-21T07:52:48.780Z'
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/{invoice_id}:
    get:
      operationId: get_invoice
      tags:
      - Invoices
      summary: Read an invoice, with what has been paid and what is due
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneInvoice'
              example:
                ok: true
                invoice:
                  invoice_id: inv-1001
                  status: partially_paid
                  amount_cents: 35000
                  paid_cents: 20000
                  due_cents: 15000
                  unapplied_cents: 0
                  currency: USD
                  payer:
                    name: Acme
                    address: '2 Sample Road

                      Springfield'
                    tax_id: null
                    email: null
                    id: buyer:1
                  due_date: '2099-01-31'
                  lines:
                  - description: Hosting, by the month
                    quantity: 3
                    unit_price_cents: 10000
                    amount_cents: 30000
                  - description: Set-up
                    quantity: 1
                    unit_price_cents: 5000
                    amount_cents: 5000
                  note: null
                  context: {}
                  journal_ref: null
                  journal_id: jrn_3344d2938ccfbe284bcd
                  receivable_account: asset:receivable:buyer:1
                  ts: '2026-12-21T07:52:48.738Z'
                  created_at: '2026-12-21T07:52:48.738Z'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/{invoice_id}/pdf:
    get:
      operationId: get_invoice_pdf
      tags:
      - Invoices
      summary: Download an invoice as it stands now
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            X-Undrawable-Characters:
              $ref: '#/components/headers/X-Undrawable-Characters'
          content:
            application/pdf:
              schema:
                type: string
                format: binary
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /settlement:
    post:
      operationId: settle_invoice
      tags:
      - Invoices
      summary: Record a payment of an invoice, post its journal, and have a proof of that made
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewSettlement'
            example:
              settlement_id: sett-1001
              invoice_id: inv-1001
              payment:
                provider: stripe
                reference: pi_1001
                currency: USD
                amount_cents: 20000
                fee_cents: 610
              splits:
              - account_id: liability:payable:seller-9
                basis_points: 9000
              - account_id: revenue:commission
                basis_points: 1000
              context:
                order_id: order-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Settled'
              example:
                ok: true
                settlement_id: sett-1001
                status: posted
                journal_id: jrn_9e8404623faaf75617f8
                proof_id: prf_052801414ea9e3423ab1
                invoice_status: partially_paid
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /settlement/{settlement_id}:
    get:
      operationId: get_settlement
      tags:
      - Invoices
      summary: Read a settlement, with how its payment was applied and shared
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: settlement_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: sett-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneSettlement'
              example:
                ok: true
                settlement:
                  settlement_id: sett-1001
                  status: posted
                  invoice_id: inv-1001
                  journal_id: jrn_9e8404623faaf75617f8
                  proof_id: prf_052801414ea9e3423ab1
                  payment:
                    provider: stripe
                    reference: pi_1001
                    amount_cents: 20000
                    currency: USD
                    fee_cents: 610
                    paid_at: '2026-12-21T07:52:48.801Z'
                  applied_cents: 20000
                  unapplied_cents: 0
                  revenue_account: revenue:invoiced
                  splits:
                  - account_id: liability:payable:seller-9
                    basis_points: 9000
                    amount_cents: 18000
                  - account_id: revenue:commission
                    basis_points: 1000
                    amount_cents: 2000
                  context:
                    order_id: order-1001
                  posted_at: '2026-12-21T07:52:48.801Z'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/{invoice_id}/settlements:
    get:
      operationId: list_settlements
      tags:
      - Invoices
      summary: List an invoice's settlements, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv-1001
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SettlementPage'
              example:
                ok: true
                settlements:
                - settlement_id: sett-1001
                  status: posted
                  invoice_id: inv-1001
                  journal_id: jrn_9e8404623faaf75617f8
                  proof_id: prf_052801414ea9e3423ab1
                  payment:
                    provider: stripe
                    reference: pi_1001
                    amount_cents: 20000
                    currency: USD
                    fee_cents: 610
                    paid_at: '2026-12-21T07:52:48.801Z'
                  applied_cents: 20000
                  unapplied_cents: 0
                  revenue_account: revenue:invoiced
                  splits:
                  - account_id: liability:payable:seller-9
                    basis_points: 9000
                    amount_cents: 18000
                  - account_id: revenue:commission
                    basis_points: 1000
                    amount_cents: 2000
                  context:
                    order_id: order-1001
                  posted_at: '2026-12-21T07:52:48.801Z'
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /profile:
    put:
      operationId: put_profile
      tags:
      - Invoices
      summary: Set the seller's details for every invoice
      description: 'What is left out is cleared.


        Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewProfile'
            example:
              name: Example Supplies Ltd
              address: '1 Example Street

                London EC1A 1AA'
              tax_id: GB000000000
              email: billing@supplies.example
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneProfile'
              example:
                ok: true
                profile:
                  name: Example Supplies Ltd
                  address: '1 Example Street

                    London EC1A 1AA'
                  tax_id: GB000000000
                  email: billing@supplies.example
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: get_profile
      tags:
      - Invoices
      summary: Read the seller's details
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneProfile'
              example:
                ok: true
                profile:
                  name: Example Supplies Ltd
                  address: '1 Example Street

                    London EC1A 1AA'
                  tax_id: GB000000000
                  email: billing@supplies.example
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /statements:
    post:
      operationId: upload_statement
      tags:
      - Reconciliation
      summary: Upload a statement file in any known format
      description: 'The same file again gives the same id.


        Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: currency
        in: query
        required: false
        description: The currency, if the file does not say.
        schema:
          type: string
      - name: date_order
        in: query
        required: false
        description: '`dmy`, `mdy` or `ymd`.'
        schema:
          type: string
      - name: decimal
        in: query
        required: false
        description: '`point` or `comma`.'
        schema:
          type: string
      - name: encoding
        in: query
        required: false
        description: A character set, such as `cp1250`.
        schema:
          type: string
      - name: columns
        in: query
        required: false
        description: 'A table''s columns: `date=Posted,amount=4`.'
        schema:
          type: string
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 4,194,304 bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: 'Date,Amount,Currency,Reference,Description

              2025-11-17,199.99,USD,order-123,Card payment

              2025-11-18,-15.00,USD,,Account fee

              '
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneStatement'
              example:
                ok: true
                statement_id: stm_cf613d6bfab34156301e
                format: csv
                sha256: 3dc48257f2561999638e388b6183864214eebb6208fff410be3157f3f26a4750
                entries: 2
                currencies:
                - USD
                from_ts: '2025-11-17T00:00:00.000Z'
                to_ts: '2025-11-18T23:59:59.999Z'
                warnings: []
                uploaded_at: '2026-12-21T07:52:50.335Z'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_statements
      tags:
      - Reconciliation
      summary: List the uploaded statements, newest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementPage'
              example:
                ok: true
                statements:
                - statement_id: stm_cf613d6bfab34156301e
                  format: csv
                  sha256: 3dc48257f2561999638e388b6183864214eebb6208fff410be3157f3f26a4750
                  entries: 2
                  currencies:
                  - USD
                  from_ts: '2025-11-17T00:00:00.000Z'
                  to_ts: '2025-11-18T23:59:59.999Z'
                  warnings: []
                  uploaded_at: '2026-12-21T07:52:50.335Z'
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /statements/{statement_id}:
    get:
      operationId: get_statement
      tags:
      - Reconciliation
      summary: Read what an uploaded statement holds
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: statement_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: stm_cf613d6bfab34156301e
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneStatement'
              example:
                ok: true
                statement_id: stm_cf613d6bfab34156301e
                format: csv
                sha256: 3dc48257f2561999638e388b6183864214eebb6208fff410be3157f3f26a4750
                entries: 2
                currencies:
                - USD
                from_ts: '2025-11-17T00:00:00.000Z'
                to_ts: '2025-11-18T23:59:59.999Z'
                warnings: []
                uploaded_at: '2026-12-21T07:52:50.335Z'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /reconcile:
    post:
      operationId: start_reconciliation
      tags:
      - Reconciliation
      summary: Start comparing an account with Stripe's records, or with uploaded statements
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewReconciliation'
            example:
              request_id: rec-20251117-001
              from_ts: '2025-11-01T00:00:00Z'
              to_ts: '2025-11-30T23:59:59Z'
              provider: bank
              statement_id: stm_cf613d6bfab34156301e
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Started'
              example:
                ok: true
                reconcile_id: rec_1badfef1564e72d56c18
                status: running
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_reconciliations
      tags:
      - Reconciliation
      summary: List reconciliations with their summaries, newest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReconciliationPage'
              example:
                ok: true
                reconciliations:
                - reconcile_id: rec_1badfef1564e72d56c18
                  status: completed
                  request_id: rec-20251117-001
                  provider: bank
                  account_id: asset:bank:clearing
                  statement_ids:
                  - stm_cf613d6bfab34156301e
                  from_ts: '2025-11-01T00:00:00.000Z'
                  to_ts: '2025-11-30T23:59:59.000Z'
                  time_tolerance_seconds: 259200
                  allow_small_delta_cents: 0
                  created_at: '2026-12-21T07:52:50.396Z'
                  finished_at: '2026-12-21T07:52:50.675Z'
                  error: null
                  summary:
                    total_provider_records: 2
                    total_ledger_entries: 2
                    matches: 1
                    discrepancies: 2
                    by_reason:
                      provider_missing: 1
                      ledger_missing: 1
                  report_sha256: b32bb6e8bd8caafb2ddf51c2e70d219b3bdc394c288c4958baf2e717e69bcdda
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /reconcile/{reconcile_id}:
    get:
      operationId: get_reconciliation
      tags:
      - Reconciliation
      summary: Read a reconciliation's status and, once it is completed, a page of its discrepancies
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: reconcile_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: rec_1badfef1564e72d56c18
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneReconciliation'
              example:
                ok: true
                reconcile_id: rec_1badfef1564e72d56c18
                status: completed
                request_id: rec-20251117-001
                provider: bank
                account_id: asset:bank:clearing
                statement_ids:
                - stm_cf613d6bfab34156301e
                from_ts: '2025-11-01T00:00:00.000Z'
                to_ts: '2025-11-30T23:59:59.000Z'
                time_tolerance_seconds: 259200
                allow_small_delta_cents: 0
                created_at: '2026-12-21T07:52:50.396Z'
                finished_at: '2026-12-21T07:52:50.675Z'
                error: null
                summary:
                  total_provider_records: 2
                  total_ledger_entries: 2
                  matches: 1
                  discrepancies: 2
                  by_reason:
                    provider_missing: 1
                    ledger_missing: 1
                report_sha256: b32bb6e8bd8caafb2ddf51c2e70d219b3bdc394c288c4958baf2e717e69bcdda
                discrepancies:
                - order_id: order-200
                  reference: sale-order-200
                  ledger_amount: 19999
                  provider_amount: 0
                  currency: USD
                  reason: provider_missing
                  rule: no_counterpart
                  explanation: Nothing is left on the other side with this reference, or with this amount
                    near this date.
                  provider_currency: USD
                  provider_fee: 0
                  ledger_ts: '2025-11-17T12:00:00.000Z'
                  provider_ts: null
                  category: null
                  description: null
                  journal_ids:
                  - sale-order-200
                  provider_ids: []
                - order_id: null
                  reference: null
                  ledger_amount: 0
                  provider_amount: -1500
                  currency: USD
                  reason: ledger_missing
                  rule: no_counterpart
                  explanation: Nothing is left on the other side with this reference, or with this amount
                    near this date.
                  provider_currency: USD
                  provider_fee: 0
                  ledger_ts: null
                  provider_ts: '2025-11-18T00:00:00.000Z'
                  category: null
                  description: Account fee
                  journal_ids: []
                  provider_ids:
                  - v1-7a2d30f5ff76d6aab9e7c6a79c49f387-1
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /reconcile/{reconcile_id}/report:
    get:
      operationId: download_reconciliation_report
      tags:
      - Reconciliation
      summary: Download every discrepancy and match as CSV
      description: 'Its SHA-256 is in the closing audit event.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: reconcile_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: rec_1badfef1564e72d56c18
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            text/csv:
              schema:
                type: string
              example: 'result,order_id,reference,ledger_amount,provider_amount,currency,reason,rule,explanation,provider_currency,provider_fee,ledger_amount_major,provider_amount_major,ledger_ts,provider_ts,category,description,journal_ids,provider_ids

                discrepancy,order-200,sale-order-200,19999,0,USD,provider_missing,no_counterpart,"Nothing
                is left on the other side with this reference, or with this amount near this date.",USD,0,199.99,0.00,2025-11-17T12:00:00.000Z,,,,sale-order-200,

                discrepancy,,,0,-1500,USD,ledger_missing,no_counterpart,"Nothing is left on the other
                side with this reference, or with this amount near this date.",USD,0,0.00,-15.00,,2025-11-18T00:00:00.000Z,,Account
                fee,,v1-7a2d30f5ff76d6aab9e7c6a79c49f387-1

                match,order-123,order-123,19999,19999,USD,,reference,The reference and the amount agree.,USD,0,199.99,199.99,2025-11-17T12:00:00.000Z,2025-11-17T00:00:00.000Z,,Card
                payment,sale-order-123,v1-bdab78bf8c941e9011854766446184a9-1'
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /providers/stripe:
    put:
      operationId: connect_stripe
      tags:
      - Stripe
      summary: Store Stripe's keys, in place of any earlier ones
      description: 'They are never shown again.


        Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StripeKeys'
            example:
              api_key: YOUR_KEY
              webhook_secret: YOUR_KEY
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProviderView'
              example:
                ok: true
                provider: stripe
                connected: true
                webhook_url: https://ledger.example.com/providers/stripe/webhook/acme-reconciliation
                updated_at: '2026-12-21T07:52:50.982Z'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: get_stripe
      tags:
      - Stripe
      summary: Say whether Stripe is connected
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProviderView'
              example:
                ok: true
                provider: stripe
                connected: true
                webhook_url: https://ledger.example.com/providers/stripe/webhook/acme-reconciliation
                updated_at: '2026-12-21T07:52:50.982Z'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: disconnect_stripe
      tags:
      - Stripe
      summary: Delete Stripe's keys, which ends the daily reconciliation, Checkout and the webhook
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProviderView'
              example:
                ok: true
                provider: stripe
                connected: false
                webhook_url: null
                updated_at: '2026-12-21T07:52:53.569Z'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /providers/stripe/webhook/{tenant}:
    post:
      operationId: receive_stripe_event
      tags:
      - Stripe
      summary: Take an event signed by Stripe
      description: 'A paid checkout session funds its contract, once.


        Needs no key.'
      security: []
      parameters:
      - name: tenant
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: acme-reconciliation
      - name: Stripe-Signature
        in: header
        required: true
        description: Made with the tenant's `webhook_secret`.
        schema:
          type: string
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: '{"type": "checkout.session.expired", "data": {"object": {"id": "cs_test_example",
              "payment_status": "unpaid"}}}'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Received'
              example:
                ok: true
                effect: ignored
        '400':
          $ref: '#/components/responses/Invalid'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /audit/events:
    get:
      operationId: list_events
      tags:
      - Audit log
      summary: List the log lane by lane
      description: 'An auditor gets the events without their private part.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        example: 1
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventPage'
              example:
                ok: true
                events:
                - actor_id: system:counterfoil
                  event_type: tenant.create
                  created_at: '2026-12-21T07:52:49.160Z'
                  payload:
                    v: 1
                    tenant: acme-ledger
                    lane: 0
                    seq: 0
                    actor_id: system:counterfoil
                    event_type: tenant.create
                    created_at: '2026-12-21T07:52:49.160Z'
                    data:
                      journals: []
                      documents:
                      - kind: tenant
                        id: acme-ledger
                        version: 1
                        shared: true
                      - kind: lanes
                        id: all
                        version: 1
                    private_hash: 793574eb0aec2318a1f471f8534bbc72c0ff9760ac93fb844613775d40f73abe
                  private:
                    salt: 9c3e54c33a8a530dfaab0e8df73d54ab
                    documents:
                    - body:
                        tenant_id: acme-ledger
                        name: acme-ledger
                        log_id: 58d3f18552dc4507f54a12a48e96ee88
                        created_at: '2026-12-21T07:52:49.160Z'
                      listings:
                      - - tenants
                        - "\x1Facme-ledger"
                    - body:
                        open:
                        - 0
                        closed_through: null
                      listings: []
                    request:
                      claims:
                      - attempt:req_95fbebb0bff1f57c2537
                      fingerprint: ''
                      document: 0
                  prev_hash: null
                  hash: a98062c1436d6cf17ffcb83dc0c5e43227dbab9c70d752f71a2c37ecb400cde2
                  signature: ybeHmSZATRQ6AguTxxZSU18ZGBCKGz7yFKTwXbxQ9OUGFDqt6azLhcfIEJobnB3dxt7cgqUFaYxHwSMO78nkTQ9PIm2tvg6nbQs/Shya5VsTgWN1uV1GshAqYAYdEtbBipzYTZwLioF58KHlUeFK1hPIBr1TURZblxLvqIt5cmvJzJL17IP1C/DQx1iCiYIrLtdin8LLh+qff32+7Rz7U2Zsr+VjubTMsL4n1fOIHIj+EThCjyC6H5jlw7fjOshPHWo/9yF68ogT5YJIYLAEYxSFnRg4wt1aIaJUFR63TLqO5/5kSxeyrBqBL/GlceLJkWAMgzBqPkMK/0c2JO7dOA==
                  signer_kid: rsa-32ed8c018a09371a
                next_cursor: eyJzY29wZSI6ImVhOWQ2Y2IyNDQ3NGRiMmIiLCJmaWx0ZXIiOnt9LCJhZnRlciI6ImxhbmUgMCBzZXEgMCJ9
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /audit/signers:
    get:
      operationId: list_signers
      tags:
      - Audit log
      summary: List every public key that has signed, retired ones included
      description: Needs no key.
      security: []
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Registry'
              example:
                ok: true
                signers:
                - signer_kid: rsa-32ed8c018a09371a
                  algorithm: rsa-sha256
                  public_key_pem: '-----BEGIN PUBLIC KEY-----

                    MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA1Hf5CuPOJyJH9Q4Zpl/O

                    aM0QK7+oZ4OhpbQfRoGqTUkX8mhEDgMjw4l/KuBqtWzLtRveum+7Qg/u+XG9+DUy

                    QLy12F6lVWwopNrYigltDCM0B+FESzj5aewu1hQ9q6ENmpDHPe0vZUwvFkoLUfeu

                    dW7LC6M1wC/M3weRzHyev7PH59y1t5nm0COOejd6stkHuX6JW4EyldyY4RZug9JN

                    HEJxnLPK7qESi67/8HwICMECXx1TCVmZCCfGPyi5eytClwXME0rNmv2eBzSkFO4U

                    dNsuBiDnx9+P3rYLaaWYFA3vKP5tLBv42iyGK/9zyjlTlStEL8oP+7eKWSQUpw0W

                    HQIDAQAB

                    -----END PUBLIC KEY-----

                    '
                - signer_kid: ed25519-aefc24c16704f545
                  algorithm: ed25519
                  public_key_pem: '-----BEGIN PUBLIC KEY-----

                    MCowBQYDK2VwAyEARlxkREpIX5Z107M1fC/mioCg5wr7CKBcTgzEaaMwR7Q=

                    -----END PUBLIC KEY-----

                    '
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /audit/checkpoint:
    get:
      operationId: get_checkpoint
      tags:
      - Audit log
      summary: Read the latest signed checkpoint
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneCheckpoint'
              example:
                ok: true
                checkpoint:
                  size: 3
                  root: 6ee40b217ad1159f75bc1db90172ba38cce03e1745d724acd19e78ce65bd235c
                  note: 'counterfoil/315305c0f778b784aa57fbfe6960cf7a

                    3

                    buQLIXrRFZ91vB25AXK6OMzgPhdF1ySs0Z54zmW9I1w=


                    — counterfoil/315305c0f778b784aa57fbfe6960cf7a CqjQbVGjjfga/5Al/rvjhE8N5KFLAQ9JyAjNjm+/T4baUqWwXfZkSk8EE3dOXGcl3Z1J8CYMTbXILS9JORawRv97hw4=

                    '
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: seal_log
      tags:
      - Audit log
      summary: Seal all that has been acknowledged, and read the checkpoint that covers it
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneCheckpoint'
              example:
                ok: true
                checkpoint:
                  size: 3
                  root: 6ee40b217ad1159f75bc1db90172ba38cce03e1745d724acd19e78ce65bd235c
                  note: 'counterfoil/315305c0f778b784aa57fbfe6960cf7a

                    3

                    buQLIXrRFZ91vB25AXK6OMzgPhdF1ySs0Z54zmW9I1w=


                    — counterfoil/315305c0f778b784aa57fbfe6960cf7a CqjQbVGjjfga/5Al/rvjhE8N5KFLAQ9JyAjNjm+/T4baUqWwXfZkSk8EE3dOXGcl3Z1J8CYMTbXILS9JORawRv97hw4=

                    '
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /audit/consistency:
    get:
      operationId: prove_consistency
      tags:
      - Audit log
      summary: Get the RFC 6962 proof that the log of one size extends the log of another
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: from
        in: query
        required: true
        schema:
          type: integer
          minimum: 1
        example: 3
      - name: to
        in: query
        required: true
        schema:
          type: integer
          minimum: 1
        example: 4
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Consistency'
              example:
                ok: true
                path:
                - 10d4eb3f37b963ea88de74b42c837dab01bf4f37c0bee4d634fe1a46dfce8c98
                - 9f510ece5d7c61e1ba944ec654519204d9e4c8f97b9d0397a86d62dcad6d5281
                - 539beee48f00d5e13c2d18d1e034a12dc957760197276d9866f6c7f895dcb6d0
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/{journal_id}/receipt:
    get:
      operationId: get_receipt
      tags:
      - Audit log
      summary: Get the proof that a journal's event is in the log
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: journal_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: fee-2001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneReceipt'
              example:
                ok: true
                receipt:
                  event:
                    actor_id: operator:key_605cbb8bd7c5c78f
                    event_type: ledger.post
                    created_at: '2026-12-21T07:52:49.700Z'
                    payload:
                      v: 1
                      tenant: acme-proofs
                      lane: 0
                      seq: 3
                      actor_id: operator:key_605cbb8bd7c5c78f
                      event_type: ledger.post
                      created_at: '2026-12-21T07:52:49.700Z'
                      data:
                        journals:
                        - journal_id: fee-2001
                          ts: '2026-12-21T07:52:49.700Z'
                          entries:
                          - account_id: expense:fees
                            side: debit
                            amount_cents: 610
                            currency: USD
                          - account_id: asset:bank
                            side: credit
                            amount_cents: 610
                            currency: USD
                        posted_at: '2026-12-21T07:52:49.700Z'
                      private_hash: 3622a4782022e88fb97a14746ff4c8a720901432c4ffa1f4fee7892d2819ef1f
                    prev_hash: aa6a18802c0e7151d24394d3a3ce319355f4f709912b6831d9abd0961e25727c
                    hash: b0154b424890de5d667cd9823ede86e59a3a87da7b5ab54224fce43ecc9af5d7
                    signature: GkbXEs5wxGVcVR+slPRUjogjCiBsOLAYZYuWZ/NAGVFr24kGKXhqz3/pTf9cwC12iYUu/c7TshG4NP3UOxT+ZnQu9CrA11DM2U6k7OwuN7e2jwiUhNVQIhffL4fXN7i807JEpLTva9r8fmpnhDt7SRl0Ufj/bpLKe/I7ZqLS3RRfc/TenfUySyCLmwkFqDjVsQUq2nJmNivVpuyaOLjB718GmZbvBMoelaENtdvijCFxuoYXHQbAQj+BJtclGrcaWQULZRT/UZkiMjBe9jPIDpJbBjhyKfP4ghwb9QoEBzKCHs/OuzES+lsD/pDnQgleWMGXa3jV3wgOLaP87/Tbhw==
                    signer_kid: rsa-32ed8c018a09371a
                  index: 3
                  path:
                  - 10d4eb3f37b963ea88de74b42c837dab01bf4f37c0bee4d634fe1a46dfce8c98
                  - 539beee48f00d5e13c2d18d1e034a12dc957760197276d9866f6c7f895dcb6d0
                  checkpoint:
                    size: 4
                    root: 8aba0ba80f0b4c621b85e1056bce0d68adc54619e1660edfd5ba5212f2776422
                    note: 'counterfoil/315305c0f778b784aa57fbfe6960cf7a

                      4

                      iroLqA8LTGIbheEFa84NaK3FRhnhZg7f1bpSEvJ3ZCI=


                      — counterfoil/315305c0f778b784aa57fbfe6960cf7a CqjQbWuA5UG3P2Ps1/BMPIddExKzdZIR0Kh2G9DGvVQwxriT/bijnTSH5msgy+EDpMQrxkDlKxq2I4VczeE49KcAawk=

                      '
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /proofs/generate:
    post:
      operationId: generate_proof
      tags:
      - Proofs
      summary: Ask for a signed proof of a range, a journal or an invoice
      description: 'A small one comes at once.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewProof'
            example:
              request_id: req-001
              range:
                from_ts: '2025-11-01T00:00:00Z'
                to_ts: '2099-12-31T23:59:59Z'
              caller:
                service: marketplace
                requester: service:marketplace
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneProof'
              example:
                ok: true
                proof_id: prf_339909079bfdd7965c41
                status: completed
                requested_at: '2026-12-21T07:52:49.757Z'
                request_id: req-001
                proof:
                  proof_id: prf_339909079bfdd7965c41
                  range:
                    from_ts: '2025-11-01T00:00:00.000Z'
                    to_ts: '2099-12-31T23:59:59.000Z'
                  ts: '2026-12-21T07:52:49.789Z'
                  hash: b4a9fe0616188a45915e05891d2aa9f00db3283d9cf1921a06a6ec90eaa2b8fe
                  signer_kid: rsa-32ed8c018a09371a
                  signature: BxChwnYkW+FtxLlTifANq0Zoaqrv07QuRAMiwFzEh9lah0WX7/8yU3iQwer/04pi7AD0g8KpX+n/V9JwEKf1UlcDO630sVrN+64O78vmZpvSopVyvFfceM/fBMJCd0SLod9hdU3SPmN/I3tzYQNdEBuTD8S+M53UhEBUSIJ3G+Wf/3s7eGY821yh9rDrz55wunUq7yv+iMtRrHNnTsP5GrGMmBVxggmzZU87+DQzhwMWWXDaKor3GFxo9j5OdZrTiZO2L8V3BjEvlistUJZXdhJ1mf8g8jUYW9QcdGuSY1OwCrERW2+6etWr+pM/Gwc3+6tF5dzxkSrdCz/zMEanhA==
                  canonical_payload:
                    v: 1
                    proof_id: prf_339909079bfdd7965c41
                    ts: '2026-12-21T07:52:49.789Z'
                    tenant: acme-proofs
                    range:
                      from_ts: '2025-11-01T00:00:00.000Z'
                      to_ts: '2099-12-31T23:59:59.000Z'
                    journal_count: 2
                    event_count: 2
                    totals:
                      USD:
                        debits_cents: 20609
                        credits_cents: 20609
                    events_root: 60a9a49d4623ab41b34ec642c2d468b5c0b0d62d60e4b81c7dcc1d017fd9b711
                    checkpoint:
                      size: 5
                      root: f171242afef7e0e19c4cc7d3b1f639c1f1aa1afb5b5fdc5133352da898629fa0
                      note: 'counterfoil/315305c0f778b784aa57fbfe6960cf7a

                        5

                        8XEkKv734OGcTMfTsfY5wfGqGvtbX9xRMzUtqJhin6A=


                        — counterfoil/315305c0f778b784aa57fbfe6960cf7a CqjQbYM9prjo8w0K7Fl5gMkdL0faQLomAu28muoBnBtAZEHXXP3YVi2qMshZ+5f8L2ZahcczsWo5H/XEQGQvXSA8/Qw=

                        '
                error: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /proofs/{proof_id}:
    get:
      operationId: get_proof
      tags:
      - Proofs
      summary: Read a proof, or how far it has come
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: proof_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: prf_339909079bfdd7965c41
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneProof'
              example:
                ok: true
                proof_id: prf_339909079bfdd7965c41
                status: completed
                requested_at: '2026-12-21T07:52:49.757Z'
                request_id: req-001
                proof:
                  proof_id: prf_339909079bfdd7965c41
                  range:
                    from_ts: '2025-11-01T00:00:00.000Z'
                    to_ts: '2099-12-31T23:59:59.000Z'
                  ts: '2026-12-21T07:52:49.789Z'
                  hash: b4a9fe0616188a45915e05891d2aa9f00db3283d9cf1921a06a6ec90eaa2b8fe
                  signer_kid: rsa-32ed8c018a09371a
                  signature: BxChwnYkW+FtxLlTifANq0Zoaqrv07QuRAMiwFzEh9lah0WX7/8yU3iQwer/04pi7AD0g8KpX+n/V9JwEKf1UlcDO630sVrN+64O78vmZpvSopVyvFfceM/fBMJCd0SLod9hdU3SPmN/I3tzYQNdEBuTD8S+M53UhEBUSIJ3G+Wf/3s7eGY821yh9rDrz55wunUq7yv+iMtRrHNnTsP5GrGMmBVxggmzZU87+DQzhwMWWXDaKor3GFxo9j5OdZrTiZO2L8V3BjEvlistUJZXdhJ1mf8g8jUYW9QcdGuSY1OwCrERW2+6etWr+pM/Gwc3+6tF5dzxkSrdCz/zMEanhA==
                  canonical_payload:
                    v: 1
                    proof_id: prf_339909079bfdd7965c41
                    ts: '2026-12-21T07:52:49.789Z'
                    tenant: acme-proofs
                    range:
                      from_ts: '2025-11-01T00:00:00.000Z'
                      to_ts: '2099-12-31T23:59:59.000Z'
                    journal_count: 2
                    event_count: 2
                    totals:
                      USD:
                        debits_cents: 20609
                        credits_cents: 20609
                    events_root: 60a9a49d4623ab41b34ec642c2d468b5c0b0d62d60e4b81c7dcc1d017fd9b711
                    checkpoint:
                      size: 5
                      root: f171242afef7e0e19c4cc7d3b1f639c1f1aa1afb5b5fdc5133352da898629fa0
                      note: 'counterfoil/315305c0f778b784aa57fbfe6960cf7a

                        5

                        8XEkKv734OGcTMfTsfY5wfGqGvtbX9xRMzUtqJhin6A=


                        — counterfoil/315305c0f778b784aa57fbfe6960cf7a CqjQbYM9prjo8w0K7Fl5gMkdL0faQLomAu28muoBnBtAZEHXXP3YVi2qMshZ+5f8L2ZahcczsWo5H/XEQGQvXSA8/Qw=

                        '
                error: null
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /proofs:
    get:
      operationId: list_proofs
      tags:
      - Proofs
      summary: List proofs by when they were asked for, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: from_ts
        in: query
        required: false
        description: The start of the range, included.
        schema:
          type: string
          format: date-time
      - name: to_ts
        in: query
        required: false
        description: The end of the range, included.
        schema:
          type: string
          format: date-time
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProofPage'
              example:
                ok: true
                proofs:
                - proof_id: prf_339909079bfdd7965c41
                  status: completed
                  requested_at: '2026-12-21T07:52:49.757Z'
                  request_id: req-001
                  proof:
                    proof_id: prf_339909079bfdd7965c41
                    range:
                      from_ts: '2025-11-01T00:00:00.000Z'
                      to_ts: '2099-12-31T23:59:59.000Z'
                    ts: '2026-12-21T07:52:49.789Z'
                    hash: b4a9fe0616188a45915e05891d2aa9f00db3283d9cf1921a06a6ec90eaa2b8fe
                    signer_kid: rsa-32ed8c018a09371a
                    signature: BxChwnYkW+FtxLlTifANq0Zoaqrv07QuRAMiwFzEh9lah0WX7/8yU3iQwer/04pi7AD0g8KpX+n/V9JwEKf1UlcDO630sVrN+64O78vmZpvSopVyvFfceM/fBMJCd0SLod9hdU3SPmN/I3tzYQNdEBuTD8S+M53UhEBUSIJ3G+Wf/3s7eGY821yh9rDrz55wunUq7yv+iMtRrHNnTsP5GrGMmBVxggmzZU87+DQzhwMWWXDaKor3GFxo9j5OdZrTiZO2L8V3BjEvlistUJZXdhJ1mf8g8jUYW9QcdGuSY1OwCrERW2+6etWr+pM/Gwc3+6tF5dzxkSrdCz/zMEanhA==
                    canonical_payload:
                      v: 1
                      proof_id: prf_339909079bfdd7965c41
                      ts: '2026-12-21T07:52:49.789Z'
                      tenant: acme-proofs
                      range:
                        from_ts: '2025-11-01T00:00:00.000Z'
                        to_ts: '2099-12-31T23:59:59.000Z'
                      journal_count: 2
                      event_count: 2
                      totals:
                        USD:
                          debits_cents: 20609
                          credits_cents: 20609
                      events_root: 60a9a49d4623ab41b34ec642c2d468b5c0b0d62d60e4b81c7dcc1d017fd9b711
                      checkpoint:
                        size: 5
                        root: f171242afef7e0e19c4cc7d3b1f639c1f1aa1afb5b5fdc5133352da898629fa0
                        note: 'counterfoil/315305c0f778b784aa57fbfe6960cf7a

                          5

                          8XEkKv734OGcTMfTsfY5wfGqGvtbX9xRMzUtqJhin6A=


                          — counterfoil/315305c0f778b784aa57fbfe6960cf7a CqjQbYM9prjo8w0K7Fl5gMkdL0faQLomAu28muoBnBtAZEHXXP3YVi2qMshZ+5f8L2ZahcczsWo5H/XEQGQvXSA8/Qw=

                          '
                  error: null
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /health/proofs:
    get:
      operationId: proof_health
      tags:
      - Proofs
      summary: Count pending and failed proofs, and name the last one made
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProofHealth'
              example:
                ok: true
                pending: 0
                oldest_pending_ts: null
                failed: 0
                errors: {}
                last_proof_id: prf_339909079bfdd7965c41
                last_proof_ts: '2026-12-21T07:52:49.789Z'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /exports/audit:
    post:
      operationId: request_export
      tags:
      - Exports
      summary: Start an export of the log, or of a range of it
      description: 'Personal data takes an operator.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewExport'
            example:
              request_id: export-20251117-001
              pii_included: true
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExportAccepted'
              example:
                ok: true
                export_id: export-20251117-001
                s3_path: file:///srv/counterfoil/archive/local/2026-12-21/acme-exports/export-20251117-001.jsonl.gz
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /exports:
    get:
      operationId: list_exports
      tags:
      - Exports
      summary: List exports by when they were asked for, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: from_ts
        in: query
        required: false
        description: The start of the range, included.
        schema:
          type: string
          format: date-time
      - name: to_ts
        in: query
        required: false
        description: The end of the range, included.
        schema:
          type: string
          format: date-time
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExportPage'
              example:
                ok: true
                exports:
                - export_id: export-20251117-001
                  status: completed
                  s3_path: file:///srv/counterfoil/archive/local/2026-12-21/acme-exports/export-20251117-001.jsonl.gz
                  from_ts: null
                  to_ts: null
                  pii_included: true
                  requested_at: '2026-12-21T07:52:48.186Z'
                  error: null
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /exports/{export_id}:
    get:
      operationId: get_export
      tags:
      - Exports
      summary: Read an export's status and, once it is completed, its signed manifest
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: export_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: export-20251117-001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneExport'
              example:
                ok: true
                export_id: export-20251117-001
                status: completed
                s3_path: file:///srv/counterfoil/archive/local/2026-12-21/acme-exports/export-20251117-001.jsonl.gz
                from_ts: null
                to_ts: null
                pii_included: true
                requested_at: '2026-12-21T07:52:48.186Z'
                error: null
                manifest:
                  export_id: export-20251117-001
                  from_ts: null
                  to_ts: null
                  service: counterfoil
                  env: local
                  pii_included: true
                  pii_policy_version: '1'
                  ts: '2026-12-21T07:52:48.286Z'
                  canonical_payload:
                    v: 1
                    service: counterfoil
                    env: local
                    tenant: acme-exports
                    export_id: export-20251117-001
                    from_ts: null
                    to_ts: null
                    ts: '2026-12-21T07:52:48.286Z'
                    pii_included: true
                    pii_policy_version: '1'
                    event_count: 4
                    sha256: 027c16e349499d526248062dc3cb4e2ca09ddcc4c20ff541294e20e57b3242db
                    size_bytes: 2556
                    lanes:
                    - lane: 0
                      first:
                        seq: 0
                        index: 0
                        hash: 3b35f0fc12ce7e3869db35fce7c2866ca76f2b26f30c3d362c1caa30bbd8e0d4
                      last:
                        seq: 3
                        index: 3
                        hash: a8601e18609cf2a4e41da3dd36253bc8b192e13208d58c4dae0e0f152c9cdf6c
                      path:
                      - 47e1943547dd2346a9e93f7e3f49cde7e32ddd6de5a3ea9fc9f47fa630002141
                      - b9e7502c8b551b9339363e5c70ae3e364f9f16c8ec1c5288ff6ad43e714f5196
                    checkpoint:
                      size: 4
                      root: 6cbc2d74e0047b583f407b7383002d110f5a2e90bdfcac5dc249bd5942e8005f
                      note: 'counterfoil/d5def7a864b0e4e597dfddc42cc45e79

                        4

                        bLwtdOAEe1g/QHtzgwAtEQ9aLpC9/Kxdwkm9WULoAF8=


                        — counterfoil/d5def7a864b0e4e597dfddc42cc45e79 U74QAfrADQgxepHnTFKJjaCUUtRwlORQeSuPlheL99+dj3BDuw67Y3GchQ7pyqeXrrW12AcH5mBs7XAL6YUA93Z1cQs=

                        '
                    files:
                      sha256: 5f70bf18a086007016e948b04aed3b82103a36bea41755b6cddfaf10ace3c6ef
                      size_bytes: 1024
                      missing_count: 0
                  hash: 2c9e10686a820b57f09979051c86293382a570bc5e487fdb6aa61aa132dea0f9
                  signature: XvG8H4LVk+Y5w2sUz0AztFt0ugtxyCaPvGcoslPv43GzmIl2J73eQLQZ+Me2MAg3W1MBSS9qBDpO0b3Syo+6SIlqAZ9t3ncFggChZ69uGHtdgZuydX8zvWtFABbMEtL+UONNBfEdwBwHhbhTKMD41p66hqZqVteHHvNDnhYXxbd752mjmRXoLEWkwcY/o6nlVdnuKEhICmYQOH5flqHQlCIN53IPTPM3JzeVUrvtZ44da4/oX0TEonV6Rl5tiCAqaxnM68G27qOlghHytdtAGxyGY6Jugq3sSRJHtic4a3Q96BM0DKBtoaU+XOq9dXsl3VSHU3ua2QBCXiHnEnyAVg==
                  signer_kid: rsa-32ed8c018a09371a
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /exports/{export_id}/download:
    get:
      operationId: download_export
      tags:
      - Exports
      summary: Download an export's events
      description: 'One with personal data takes an operator.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: export_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: export-20251117-001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/gzip:
              schema:
                type: string
                format: binary
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /exports/{export_id}/manifest:
    get:
      operationId: download_export_manifest
      tags:
      - Exports
      summary: Download an export's manifest, as it lies in the archive
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: export_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: export-20251117-001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
              example:
                export_id: export-20251117-001
                from_ts: null
                to_ts: null
                service: counterfoil
                env: local
                pii_included: true
                pii_policy_version: '1'
                ts: '2026-12-21T07:52:48.286Z'
                canonical_payload:
                  v: 1
                  service: counterfoil
                  env: local
                  tenant: acme-exports
                  export_id: export-20251117-001
                  from_ts: null
                  to_ts: null
                  ts: '2026-12-21T07:52:48.286Z'
                  pii_included: true
                  pii_policy_version: '1'
                  event_count: 4
                  sha256: 027c16e349499d526248062dc3cb4e2ca09ddcc4c20ff541294e20e57b3242db
                  size_bytes: 2556
                  lanes:
                  - lane: 0
                    first:
                      seq: 0
                      index: 0
                      hash: 3b35f0fc12ce7e3869db35fce7c2866ca76f2b26f30c3d362c1caa30bbd8e0d4
                    last:
                      seq: 3
                      index: 3
                      hash: a8601e18609cf2a4e41da3dd36253bc8b192e13208d58c4dae0e0f152c9cdf6c
                    path:
                    - 47e1943547dd2346a9e93f7e3f49cde7e32ddd6de5a3ea9fc9f47fa630002141
                    - b9e7502c8b551b9339363e5c70ae3e364f9f16c8ec1c5288ff6ad43e714f5196
                  checkpoint:
                    size: 4
                    root: 6cbc2d74e0047b583f407b7383002d110f5a2e90bdfcac5dc249bd5942e8005f
                    note: 'counterfoil/d5def7a864b0e4e597dfddc42cc45e79

                      4

                      bLwtdOAEe1g/QHtzgwAtEQ9aLpC9/Kxdwkm9WULoAF8=


                      — counterfoil/d5def7a864b0e4e597dfddc42cc45e79 U74QAfrADQgxepHnTFKJjaCUUtRwlORQeSuPlheL99+dj3BDuw67Y3GchQ7pyqeXrrW12AcH5mBs7XAL6YUA93Z1cQs=

                      '
                  files:
                    sha256: 5f70bf18a086007016e948b04aed3b82103a36bea41755b6cddfaf10ace3c6ef
                    size_bytes: 1024
                    missing_count: 0
                hash: 2c9e10686a820b57f09979051c86293382a570bc5e487fdb6aa61aa132dea0f9
                signature: XvG8H4LVk+Y5w2sUz0AztFt0ugtxyCaPvGcoslPv43GzmIl2J73eQLQZ+Me2MAg3W1MBSS9qBDpO0b3Syo+6SIlqAZ9t3ncFggChZ69uGHtdgZuydX8zvWtFABbMEtL+UONNBfEdwBwHhbhTKMD41p66hqZqVteHHvNDnhYXxbd752mjmRXoLEWkwcY/o6nlVdnuKEhICmYQOH5flqHQlCIN53IPTPM3JzeVUrvtZ44da4/oX0TEonV6Rl5tiCAqaxnM68G27qOlghHytdtAGxyGY6Jugq3sSRJHtic4a3Q96BM0DKBtoaU+XOq9dXsl3VSHU3ua2QBCXiHnEnyAVg==
                signer_kid: rsa-32ed8c018a09371a
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /exports/{export_id}/files:
    get:
      operationId: download_export_files
      tags:
      - Exports
      summary: Download the statements, reports and PDFs that go with an export with personal data
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - name: export_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: export-20251117-001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/x-tar:
              schema:
                type: string
                format: binary
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /webhooks:
    post:
      operationId: create_webhook
      tags:
      - Webhooks
      summary: Have events from now on sent to a URL
      description: 'The secret is shown only this once.


        Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewWebhook'
            example:
              url: https://shop.example.com/hooks/ledger
              event_types:
              - tenant.create
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookMade'
              example:
                ok: true
                webhook:
                  id: whk_8ed83ab3fa056db205e8
                  url: https://shop.example.com/hooks/ledger
                  event_types:
                  - tenant.create
                  created_at: '2026-12-21T07:52:49.526Z'
                  last_delivered_at: null
                  last_failure: null
                  failed_attempts: 0
                  retrying: 0
                  secret: YOUR_KEY
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_webhooks
      tags:
      - Webhooks
      summary: List webhooks, oldest first, with how their deliveries are going
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookPage'
              example:
                ok: true
                webhooks:
                - id: whk_8ed83ab3fa056db205e8
                  url: https://shop.example.com/hooks/ledger
                  event_types:
                  - tenant.create
                  created_at: '2026-12-21T07:52:49.526Z'
                  last_delivered_at: null
                  last_failure: null
                  failed_attempts: 0
                  retrying: 0
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /webhooks/{webhook_id}:
    get:
      operationId: get_webhook
      tags:
      - Webhooks
      summary: Read a webhook, with how its deliveries are going
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - name: webhook_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: whk_8ed83ab3fa056db205e8
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneWebhook'
              example:
                ok: true
                webhook:
                  id: whk_8ed83ab3fa056db205e8
                  url: https://shop.example.com/hooks/ledger
                  event_types:
                  - tenant.create
                  created_at: '2026-12-21T07:52:49.526Z'
                  last_delivered_at: null
                  last_failure: null
                  failed_attempts: 0
                  retrying: 0
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: delete_webhook
      tags:
      - Webhooks
      summary: Delete a webhook, with its secret and the messages that it has not been sent
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - name: webhook_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: whk_8ed83ab3fa056db205e8
      - $ref: '#/components/parameters/IdempotencyKey'
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookDeleted'
              example:
                ok: true
                id: whk_8ed83ab3fa056db205e8
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /webhooks/{webhook_id}/failures:
    get:
      operationId: list_webhook_failures
      tags:
      - Webhooks
      summary: List the messages that failed and wait for another attempt, oldest first
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - name: webhook_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: whk_8ed83ab3fa056db205e8
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FailedDeliveryPage'
              example:
                ok: true
                failures: []
                next_cursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /admin/resend-journal:
    post:
      operationId: resend_journal
      tags:
      - Webhooks
      summary: Send a journal to webhooks again, or post one that never arrived, with a second sign-off
      description: 'Roles: `operator`.'
      security:
      - bearer:
        - operator
      - clientCertificate:
        - operator
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Resend'
            example:
              journal_id: sale-3001
              reason: The shop restored a backup and lost this sale
              signoff: YOUR_KEY
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JournalResent'
              example:
                ok: true
                journal_id: sale-3001
                posted: false
                posted_at: '2026-12-21T07:52:49.568Z'
                requested_by: operator:key_21035c21dc22f4ce
                signed_off_by: controller
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /me:
    get:
      operationId: get_caller
      tags:
      - Service
      summary: See your credential's tenant and role, and the name that it acts under in the log
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Me'
              example:
                ok: true
                tenant: acme-console
                actor_id: operator:key_f30d3cbf0da1faf6
                role: operator
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /currencies:
    get:
      operationId: list_currencies
      tags:
      - Service
      summary: List every currency, with the number of decimals that its minor unit stands for
      description: Needs no key.
      security: []
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Currencies'
              example:
                ok: true
                currencies:
                - currency: AAVE
                  decimals: 18
                - currency: ADA
                  decimals: 6
                - currency: AED
                  decimals: 2
                - currency: AFN
                  decimals: 2
                - currency: ALL
                  decimals: 2
                - currency: AMD
                  decimals: 2
                - currency: ANG
                  decimals: 2
                - currency: AOA
                  decimals: 2
                - currency: ARS
                  decimals: 2
                - currency: AUD
                  decimals: 2
                - currency: AWG
                  decimals: 2
                - currency: AZN
                  decimals: 2
                - currency: BAM
                  decimals: 2
                - currency: BBD
                  decimals: 2
                - currency: BCH
                  decimals: 8
                - currency: BDT
                  decimals: 2
                - currency: BGN
                  decimals: 2
                - currency: BHD
                  decimals: 3
                - currency: BIF
                  decimals: 0
                - currency: BMD
                  decimals: 2
                - currency: BND
                  decimals: 2
                - currency: BOB
                  decimals: 2
                - currency: BOV
                  decimals: 2
                - currency: BRL
                  decimals: 2
                - currency: BSD
                  decimals: 2
                - currency: BTC
                  decimals: 8
                - currency: BTN
                  decimals: 2
                - currency: BWP
                  decimals: 2
                - currency: BYN
                  decimals: 2
                - currency: BYR
                  decimals: 0
                - currency: BZD
                  decimals: 2
                - currency: CAD
                  decimals: 2
                - currency: CADC
                  decimals: 18
                - currency: CADT
                  decimals: 6
                - currency: CDF
                  decimals: 2
                - currency: CHE
                  decimals: 2
                - currency: CHF
                  decimals: 2
                - currency: CHW
                  decimals: 2
                - currency: CLF
                  decimals: 4
                - currency: CLP
                  decimals: 0
                - currency: CNY
                  decimals: 2
                - currency: COP
                  decimals: 2
                - currency: COU
                  decimals: 2
                - currency: CRC
                  decimals: 2
                - currency: CUC
                  decimals: 2
                - currency: CUP
                  decimals: 2
                - currency: CUSTOM
                  decimals: 0
                - currency: CVE
                  decimals: 2
                - currency: CZK
                  decimals: 2
                - currency: DAI
                  decimals: 18
                - currency: DJF
                  decimals: 0
                - currency: DKK
                  decimals: 2
                - currency: DOP
                  decimals: 2
                - currency: DZD
                  decimals: 2
                - currency: EGP
                  decimals: 2
                - currency: ERN
                  decimals: 2
                - currency: ETB
                  decimals: 2
                - currency: ETH
                  decimals: 18
                - currency: EUR
                  decimals: 2
                - currency: EURC
                  decimals: 6
                - currency: FJD
                  decimals: 2
                - currency: FKP
                  decimals: 2
                - currency: GBP
                  decimals: 2
                - currency: GEL
                  decimals: 2
                - currency: GGP
                  decimals: 2
                - currency: GHS
                  decimals: 2
                - currency: GIP
                  decimals: 2
                - currency: GMD
                  decimals: 2
                - currency: GNF
                  decimals: 0
                - currency: GTQ
                  decimals: 2
                - currency: GYD
                  decimals: 2
                - currency: HKD
                  decimals: 2
                - currency: HNL
                  decimals: 2
                - currency: HRK
                  decimals: 2
                - currency: HTG
                  decimals: 2
                - currency: HUF
                  decimals: 2
                - currency: IDR
                  decimals: 2
                - currency: ILS
                  decimals: 2
                - currency: IMP
                  decimals: 2
                - currency: INR
                  decimals: 2
                - currency: IQD
                  decimals: 3
                - currency: IRR
                  decimals: 2
                - currency: ISK
                  decimals: 0
                - currency: JMD
                  decimals: 2
                - currency: JOD
                  decimals: 3
                - currency: JPY
                  decimals: 0
                - currency: KES
                  decimals: 2
                - currency: KGS
                  decimals: 2
                - currency: KHR
                  decimals: 2
                - currency: KMF
                  decimals: 0
                - currency: KPW
                  decimals: 2
                - currency: KRW
                  decimals: 0
                - currency: KWD
                  decimals: 3
                - currency: KYD
                  decimals: 2
                - currency: KZT
                  decimals: 2
                - currency: LAK
                  decimals: 2
                - currency: LBP
                  decimals: 2
                - currency: LINK
                  decimals: 18
                - currency: LKR
                  decimals: 2
                - currency: LOGICAL
                  decimals: 0
                - currency: LRD
                  decimals: 2
                - currency: LSL
                  decimals: 2
                - currency: LTC
                  decimals: 8
                - currency: LYD
                  decimals: 3
                - currency: MAD
                  decimals: 2
                - currency: MATIC
                  decimals: 18
                - currency: MDL
                  decimals: 2
                - currency: MGA
                  decimals: 2
                - currency: MKD
                  decimals: 2
                - currency: MMK
                  decimals: 2
                - currency: MNT
                  decimals: 2
                - currency: MOP
                  decimals: 2
                - currency: MRU
                  decimals: 2
                - currency: MUR
                  decimals: 2
                - currency: MVR
                  decimals: 2
                - currency: MWK
                  decimals: 2
                - currency: MXN
                  decimals: 2
                - currency: MXV
                  decimals: 2
                - currency: MYR
                  decimals: 2
                - currency: MZN
                  decimals: 2
                - currency: NAD
                  decimals: 2
                - currency: NGN
                  decimals: 2
                - currency: NIO
                  decimals: 2
                - currency: NOK
                  decimals: 2
                - currency: NPR
                  decimals: 2
                - currency: NZD
                  decimals: 2
                - currency: OMR
                  decimals: 3
                - currency: PAB
                  decimals: 2
                - currency: PEN
                  decimals: 2
                - currency: PGK
                  decimals: 2
                - currency: PHP
                  decimals: 2
                - currency: PKR
                  decimals: 2
                - currency: PLN
                  decimals: 2
                - currency: PTS
                  decimals: 0
                - currency: PYG
                  decimals: 0
                - currency: QAR
                  decimals: 2
                - currency: RON
                  decimals: 2
                - currency: RSD
                  decimals: 2
                - currency: RUB
                  decimals: 2
                - currency: RWF
                  decimals: 0
                - currency: SAR
                  decimals: 2
                - currency: SBD
                  decimals: 2
                - currency: SCR
                  decimals: 2
                - currency: SDG
                  decimals: 2
                - currency: SEK
                  decimals: 2
                - currency: SGD
                  decimals: 2
                - currency: SHP
                  decimals: 2
                - currency: SLE
                  decimals: 2
                - currency: SLL
                  decimals: 2
                - currency: SOL
                  decimals: 9
                - currency: SOS
                  decimals: 2
                - currency: SPL
                  decimals: 2
                - currency: SRD
                  decimals: 2
                - currency: SSP
                  decimals: 2
                - currency: STN
                  decimals: 2
                - currency: SVC
                  decimals: 2
                - currency: SYP
                  decimals: 2
                - currency: SZL
                  decimals: 2
                - currency: THB
                  decimals: 2
                - currency: TJS
                  decimals: 2
                - currency: TMT
                  decimals: 2
                - currency: TND
                  decimals: 3
                - currency: TOP
                  decimals: 2
                - currency: TRY
                  decimals: 2
                - currency: TTD
                  decimals: 2
                - currency: TVD
                  decimals: 2
                - currency: TWD
                  decimals: 2
                - currency: TZS
                  decimals: 2
                - currency: UAH
                  decimals: 2
                - currency: UGX
                  decimals: 0
                - currency: UNI
                  decimals: 18
                - currency: USD
                  decimals: 2
                - currency: USDC
                  decimals: 6
                - currency: USDG
                  decimals: 6
                - currency: USDT
                  decimals: 6
                - currency: USN
                  decimals: 2
                - currency: UYI
                  decimals: 0
                - currency: UYU
                  decimals: 2
                - currency: UYW
                  decimals: 4
                - currency: UZS
                  decimals: 2
                - currency: VED
                  decimals: 2
                - currency: VEF
                  decimals: 2
                - currency: VES
                  decimals: 2
                - currency: VND
                  decimals: 0
                - currency: VUV
                  decimals: 0
                - currency: WST
                  decimals: 2
                - currency: XAD
                  decimals: 2
                - currency: XAF
                  decimals: 0
                - currency: XAG
                  decimals: 0
                - currency: XAU
                  decimals: 0
                - currency: XBA
                  decimals: 0
                - currency: XBB
                  decimals: 0
                - currency: XBC
                  decimals: 0
                - currency: XBD
                  decimals: 0
                - currency: XCD
                  decimals: 2
                - currency: XCG
                  decimals: 2
                - currency: XDR
                  decimals: 0
                - currency: XLM
                  decimals: 7
                - currency: XOF
                  decimals: 0
                - currency: XPD
                  decimals: 0
                - currency: XPF
                  decimals: 0
                - currency: XPT
                  decimals: 0
                - currency: XSU
                  decimals: 0
                - currency: XTS
                  decimals: 0
                - currency: XUA
                  decimals: 0
                - currency: XXX
                  decimals: 0
                - currency: YER
                  decimals: 2
                - currency: ZAR
                  decimals: 2
                - currency: ZMW
                  decimals: 2
                - currency: ZWG
                  decimals: 2
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /health:
    get:
      operationId: health
      tags:
      - Service
      summary: See that the service is up, and how it is configured
      description: Needs no key.
      security: []
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
              example:
                ok: true
                mTLS: false
                signingConfigured: true
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ready:
    get:
      operationId: ready
      tags:
      - Service
      summary: Try the store, the signer and file storage
      description: Needs no key.
      security: []
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Ready'
              example:
                ok: true
                checks:
                  store: true
                  signer: true
                  blobs: true
                  archive: true
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A key from `counterfoil keys create`, or a token from your OIDC provider.
    clientCertificate:
      type: mutualTLS
      description: A registered certificate, where the deployment asks for one.
  parameters:
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      required: false
      description: Printable ASCII. The same key and request gives the first answer again; another request
        is 409 `IDEMPOTENCY_CONFLICT`. Keys never expire, and a refusal does not use one up.
      schema:
        type: string
        minLength: 1
        maxLength: 255
  headers:
    X-Request-Id:
      description: Finds this request in the server's log.
      schema:
        type: string
    Idempotent-Replayed:
      description: '`true` if this is the stored answer to an earlier request.'
      schema:
        type: string
    Location:
      description: Where the file is, for a short time.
      schema:
        type: string
    Retry-After:
      description: Seconds to wait.
      schema:
        type: string
    X-Undrawable-Characters:
      description: Characters that no font of the PDF has, if there are any.
      schema:
        type: string
  responses:
    Elsewhere:
      description: 'On AWS, a file or a very large answer is at a presigned address. Send no key there.
        With `Prefer: return=minimal` the status is 204, so that a browser can read the address.'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
        Location:
          $ref: '#/components/headers/Location'
    Invalid:
      description: Bad input. The message names the field and the cause.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: VALIDATION_ERROR
              message: journal_id is 7; send a string
              details:
                field: journal_id
                problems:
                - field: journal_id
                  message: journal_id is 7; send a string
    Unauthenticated:
      description: No credential, or an unknown one.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: NOT_AUTHORIZED
              message: 'send your key in the header Authorization: Bearer <key>'
              details: {}
    Forbidden:
      description: The credential's role or tenant may not do this.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: NOT_AUTHORIZED
              message: the role auditor may not call this route; that takes the role service
              details: {}
    NotFound:
      description: No such id in this tenant.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: NOT_FOUND
              message: there is no journal sale-9
              details:
                id: sale-9
    Refused:
      description: The state of the books forbids it, or the idempotency key is used.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: IDEMPOTENCY_CONFLICT
              message: Idempotency-Key first-journal_id was already used for a different request; repeat
                that request exactly, or use a new one
              details:
                field: Idempotency-Key
    TooLarge:
      description: The request is over a limit.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: PAYLOAD_TOO_LARGE
              message: the body is larger than this route's limit of 1,048,576 bytes
              details:
                limit: 1048576
    Failure:
      description: A fault in the service. `SIGNING_FAILURE` wrote nothing.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: INTERNAL_ERROR
              message: something went wrong on our side; the log has it under 1867a3d7deb54f42a782f959d95db4e2
              details: {}
    Unavailable:
      description: 'Busy or down. A write may have landed: send it again with the same idempotency key.'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
        Retry-After:
          $ref: '#/components/headers/Retry-After'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/FinanceError'
          example:
            ok: false
            error:
              code: UNAVAILABLE
              message: the store did not answer
              details: {}
  schemas:
    AccountPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        accounts:
          type: array
          items:
            $ref: '#/components/schemas/AccountView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - accounts
      - next_cursor
    AccountView:
      type: object
      properties:
        account_id:
          type: string
        guard:
          type: string
          enum:
          - none
          - debits_must_not_exceed_credits
          - credits_must_not_exceed_debits
          description: A posting or a hold that would breach it is 409 `INSUFFICIENT_FUNDS`.
        balances:
          type: array
          items:
            $ref: '#/components/schemas/BalanceView'
      required:
      - account_id
      - guard
      - balances
    AuditView:
      type: object
      properties:
        hash:
          type: string
        prev_hash:
          description: The hash of the event before this one in its lane. Null for the first.
          type:
          - string
          - 'null'
        signature:
          description: 'RSA PKCS #1 v1.5 over `hash`, in base64.'
          type: string
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
        actor_id:
          type: string
      required:
      - hash
      - prev_hash
      - signature
      - signer_kid
      - actor_id
    BalanceView:
      type: object
      properties:
        currency:
          type: string
        debits_cents:
          type: integer
        credits_cents:
          type: integer
        balance_cents:
          description: Debits less credits.
          type: integer
        held_debits_cents:
          description: Debits of pending holds.
          type: integer
        held_credits_cents:
          description: Credits of pending holds.
          type: integer
      required:
      - currency
      - debits_cents
      - credits_cents
      - balance_cents
      - held_debits_cents
      - held_credits_cents
    Batch:
      type: object
      properties:
        journals:
          type: array
          items:
            $ref: '#/components/schemas/NewJournal'
          minItems: 1
          maxItems: 1000
      required:
      - journals
      additionalProperties: false
    BatchFailure:
      type: object
      properties:
        journal_id:
          type:
          - string
          - 'null'
        ok:
          const: false
          type: boolean
        error:
          $ref: '#/components/schemas/DetailedProblem'
      required:
      - journal_id
      - ok
      - error
    BatchResults:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        results:
          type: array
          items:
            anyOf:
            - $ref: '#/components/schemas/BatchSuccess'
            - $ref: '#/components/schemas/BatchFailure'
      required:
      - ok
      - results
    BatchSuccess:
      type: object
      properties:
        journal_id:
          type: string
        ok:
          const: true
          type: boolean
        posted_at:
          description: When the ledger recorded it.
          type: string
      required:
      - journal_id
      - ok
      - posted_at
    Capture:
      type: object
      properties:
        amount_cents:
          description: In minor units.
          type:
          - integer
          - 'null'
          minimum: 1
          exclusiveMaximum: 1000000000000000000000000
      additionalProperties: false
    Captured:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        hold:
          $ref: '#/components/schemas/HoldView'
        journal_id:
          type:
          - string
          - 'null'
      required:
      - ok
      - hold
      - journal_id
    CheckpointView:
      type: object
      properties:
        size:
          type: integer
        root:
          type: string
        note:
          type: string
      required:
      - size
      - root
      - note
    ClosePage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        periods:
          type: array
          items:
            $ref: '#/components/schemas/CloseView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - periods
      - next_cursor
    CloseView:
      type: object
      properties:
        through_ts:
          type: string
        closed_at:
          type: string
        proof_id:
          type: string
      required:
      - through_ts
      - closed_at
      - proof_id
    Closed:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        through_ts:
          type: string
        closed_at:
          type: string
        proof_id:
          type: string
      required:
      - ok
      - through_ts
      - closed_at
      - proof_id
    Consistency:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        path:
          type: array
          items:
            type: string
      required:
      - ok
      - path
    Currencies:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        currencies:
          type: array
          items:
            $ref: '#/components/schemas/CurrencyView'
      required:
      - ok
      - currencies
    CurrencyView:
      type: object
      properties:
        currency:
          type: string
        decimals:
          type: integer
      required:
      - currency
      - decimals
    DetailedProblem:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
        details:
          type: object
          additionalProperties: true
      required:
      - code
      - message
      - details
    DiscrepancyView:
      type: object
      properties:
        order_id:
          type:
          - string
          - 'null'
        reference:
          type:
          - string
          - 'null'
        ledger_amount:
          type: integer
        provider_amount:
          type: integer
        currency:
          type: string
        reason:
          type: string
          enum:
          - provider_missing
          - ledger_missing
          - amount_mismatch
          - currency_mismatch
          - duplicate_provider
          - duplicate_ledger
          - timing_window
          - other
        rule:
          type: string
          enum:
          - reference
          - reference_total
          - reference_and_fee
          - small_delta
          - amount_and_date
          - reversed
          - no_amount
          - amounts_differ
          - currencies_differ
          - signs_differ
          - repeated
          - ambiguous
          - no_counterpart
          - statement_balance
        explanation:
          type: string
        provider_currency:
          type: string
        provider_fee:
          type: integer
        ledger_ts:
          type:
          - string
          - 'null'
        provider_ts:
          type:
          - string
          - 'null'
        category:
          type:
          - string
          - 'null'
        description:
          type:
          - string
          - 'null'
        journal_ids:
          type: array
          items:
            type: string
        provider_ids:
          type: array
          items:
            type: string
      required:
      - order_id
      - reference
      - ledger_amount
      - provider_amount
      - currency
      - reason
      - rule
      - explanation
      - provider_currency
      - provider_fee
      - ledger_ts
      - provider_ts
      - category
      - description
      - journal_ids
      - provider_ids
    EventPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        events:
          type: array
          items:
            $ref: '#/components/schemas/EventView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - events
      - next_cursor
    EventView:
      type: object
      properties:
        actor_id:
          type: string
        event_type:
          type: string
        created_at:
          type: string
        payload:
          type: object
          additionalProperties: true
        private:
          type:
          - object
          - 'null'
          additionalProperties: true
        prev_hash:
          description: The hash of the event before this one in its lane. Null for the first.
          type:
          - string
          - 'null'
        hash:
          type: string
        signature:
          description: 'RSA PKCS #1 v1.5 over `hash`, in base64.'
          type: string
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
      required:
      - actor_id
      - event_type
      - created_at
      - payload
      - prev_hash
      - hash
      - signature
      - signer_kid
    ExportAccepted:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        export_id:
          type: string
        s3_path:
          type: string
      required:
      - ok
      - export_id
      - s3_path
    ExportPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        exports:
          type: array
          items:
            $ref: '#/components/schemas/ExportView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - exports
      - next_cursor
    ExportView:
      type: object
      properties:
        export_id:
          type: string
        status:
          type: string
          enum:
          - running
          - completed
          - failed
        s3_path:
          type: string
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
        pii_included:
          description: Whether the events keep their private part.
          type: boolean
        requested_at:
          type: string
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
      required:
      - export_id
      - status
      - s3_path
      - from_ts
      - to_ts
      - pii_included
      - requested_at
      - error
    FailedDelivery:
      type: object
      properties:
        message_id:
          type: string
        event_type:
          type: string
        event_hash:
          type: string
        first_failed_at:
          type: string
        attempts:
          type: integer
        last_failure:
          $ref: '#/components/schemas/SetbackView'
        next_attempt_at:
          type: string
      required:
      - message_id
      - event_type
      - event_hash
      - first_failed_at
      - attempts
      - last_failure
      - next_attempt_at
    FailedDeliveryPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        failures:
          type: array
          items:
            $ref: '#/components/schemas/FailedDelivery'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - failures
      - next_cursor
    FailureView:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
    FinanceError:
      type: object
      properties:
        ok:
          const: false
          type: boolean
        error:
          $ref: '#/components/schemas/DetailedProblem'
      required:
      - ok
      - error
    Health:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        mTLS:
          type: boolean
        signingConfigured:
          type: boolean
      required:
      - ok
      - mTLS
      - signingConfigured
    HoldView:
      type: object
      properties:
        hold_id:
          type: string
        status:
          type: string
          enum:
          - pending
          - captured
          - voided
          - expired
        entries:
          type: array
          items:
            $ref: '#/components/schemas/LineView'
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        created_at:
          type: string
        expires_at:
          type: string
        journal_id:
          type:
          - string
          - 'null'
      required:
      - hold_id
      - status
      - entries
      - context
      - created_at
      - expires_at
      - journal_id
    InvoiceIssued:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        invoice_id:
          type: string
        journal_id:
          type: string
      required:
      - ok
      - invoice_id
      - journal_id
    InvoiceLineView:
      type: object
      properties:
        description:
          type: string
        quantity:
          type: integer
        unit_price_cents:
          type: integer
        amount_cents:
          description: In minor units.
          type: integer
      required:
      - description
      - quantity
      - unit_price_cents
      - amount_cents
    InvoicePage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        invoices:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - invoices
      - next_cursor
    InvoiceView:
      type: object
      properties:
        invoice_id:
          type: string
        status:
          type: string
          enum:
          - open
          - partially_paid
          - paid
        amount_cents:
          description: In minor units.
          type: integer
        paid_cents:
          type: integer
        due_cents:
          type: integer
        unapplied_cents:
          type: integer
        currency:
          type: string
        payer:
          $ref: '#/components/schemas/PayerView'
        due_date:
          type:
          - string
          - 'null'
          format: date
        lines:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceLineView'
        note:
          type:
          - string
          - 'null'
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        journal_ref:
          type:
          - string
          - 'null'
        journal_id:
          type: string
        receivable_account:
          type: string
        ts:
          type: string
        created_at:
          type: string
      required:
      - invoice_id
      - status
      - amount_cents
      - paid_cents
      - due_cents
      - unapplied_cents
      - currency
      - payer
      - due_date
      - lines
      - note
      - context
      - journal_ref
      - journal_id
      - receivable_account
      - ts
      - created_at
    JournalPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        journals:
          type: array
          items:
            $ref: '#/components/schemas/JournalView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - journals
      - next_cursor
    JournalPosted:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        journal_id:
          type: string
        posted_at:
          description: When the ledger recorded it.
          type: string
      required:
      - ok
      - journal_id
      - posted_at
    JournalResent:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        journal_id:
          type: string
        posted:
          type: boolean
        posted_at:
          description: When the ledger recorded it.
          type: string
        requested_by:
          type: string
        signed_off_by:
          type: string
      required:
      - ok
      - journal_id
      - posted
      - posted_at
      - requested_by
      - signed_off_by
    JournalView:
      type: object
      properties:
        journal_id:
          type: string
        entries:
          type: array
          items:
            $ref: '#/components/schemas/LineView'
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        ts:
          type: string
        posted_at:
          description: When the ledger recorded it.
          type: string
        reverses:
          type:
          - string
          - 'null'
        reversed_by:
          type:
          - string
          - 'null'
      required:
      - journal_id
      - entries
      - context
      - ts
      - posted_at
      - reverses
      - reversed_by
    LineView:
      type: object
      properties:
        account_id:
          type: string
        side:
          enum:
          - debit
          - credit
          type: string
        amount_cents:
          description: In minor units.
          type: integer
        currency:
          type: string
        meta:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
      required:
      - account_id
      - side
      - amount_cents
      - currency
      - meta
    ManifestView:
      type: object
      properties:
        export_id:
          type: string
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
        service:
          type: string
        env:
          type: string
        pii_included:
          description: Whether the events keep their private part.
          type: boolean
        pii_policy_version:
          type: string
        ts:
          type: string
        canonical_payload:
          description: What is signed. `hash` is the SHA-256 of its RFC 8785 form.
          type: object
          additionalProperties: true
        hash:
          type: string
        signature:
          description: 'RSA PKCS #1 v1.5 over `hash`, in base64.'
          type: string
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
      required:
      - export_id
      - from_ts
      - to_ts
      - service
      - env
      - pii_included
      - pii_policy_version
      - ts
      - canonical_payload
      - hash
      - signature
      - signer_kid
    Me:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        tenant:
          type: string
        actor_id:
          type: string
        role:
          type: string
          enum:
          - auditor
          - service
          - operator
          - platform
      required:
      - ok
      - tenant
      - actor_id
      - role
    NewAccount:
      type: object
      properties:
        account_id:
          type: string
          minLength: 1
          maxLength: 220
        guard:
          type: string
          enum:
          - none
          - debits_must_not_exceed_credits
          - credits_must_not_exceed_debits
          description: A posting or a hold that would breach it is 409 `INSUFFICIENT_FUNDS`.
          default: none
      required:
      - account_id
      additionalProperties: false
    NewClose:
      type: object
      properties:
        through_ts:
          type: string
          format: date-time
      required:
      - through_ts
      additionalProperties: false
    NewExport:
      type: object
      properties:
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
          format: date-time
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
          format: date-time
        pii_included:
          description: Whether the events keep their private part.
          type: boolean
          default: false
      additionalProperties: false
    NewHold:
      type: object
      properties:
        entries:
          type: array
          items:
            $ref: '#/components/schemas/NewLine'
          minItems: 2
          maxItems: 500
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        hold_id:
          type: string
          minLength: 1
          maxLength: 200
        expires_at:
          type: string
          format: date-time
      required:
      - entries
      - hold_id
      - expires_at
      additionalProperties: false
    NewInvoice:
      type: object
      properties:
        invoice_id:
          type: string
          minLength: 1
          maxLength: 200
        amount_cents:
          description: In minor units.
          type: integer
          minimum: 1
          exclusiveMaximum: 1000000000000000000000000
        currency:
          type: string
          examples:
          - USD
        payer:
          $ref: '#/components/schemas/NewPayer'
        due_date:
          type:
          - string
          - 'null'
          format: date
        ts:
          type:
          - string
          - 'null'
          format: date-time
        journal_ref:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        receivable_account:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 220
        lines:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewInvoiceLine'
          maxItems: 500
        note:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 2000
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
      required:
      - invoice_id
      - amount_cents
      - currency
      - payer
      additionalProperties: false
    NewInvoiceLine:
      type: object
      properties:
        description:
          type: string
          minLength: 1
          maxLength: 500
        quantity:
          type: integer
          maximum: 1000000000000
          minimum: 1
          default: 1
        unit_price_cents:
          type: integer
          exclusiveMaximum: 1000000000000000000000000
          exclusiveMinimum: -1000000000000000000000000
      required:
      - description
      - unit_price_cents
      additionalProperties: false
    NewJournal:
      type: object
      properties:
        entries:
          type: array
          items:
            $ref: '#/components/schemas/NewLine'
          minItems: 2
          maxItems: 500
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        journal_id:
          type: string
          minLength: 1
          maxLength: 200
        ts:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - entries
      - journal_id
      additionalProperties: false
    NewLine:
      type: object
      properties:
        account_id:
          type: string
          minLength: 1
          maxLength: 220
        side:
          enum:
          - debit
          - credit
          type: string
        amount_cents:
          description: In minor units.
          type: integer
          minimum: 1
          exclusiveMaximum: 1000000000000000000000000
        currency:
          type: string
          examples:
          - USD
        meta:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
      required:
      - account_id
      - side
      - amount_cents
      - currency
      additionalProperties: false
    NewPayer:
      type: object
      properties:
        address:
          type:
          - string
          - 'null'
          maxLength: 500
        tax_id:
          type:
          - string
          - 'null'
          maxLength: 200
        email:
          type:
          - string
          - 'null'
          maxLength: 200
        id:
          type: string
          minLength: 1
          maxLength: 200
        name:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
      required:
      - id
      additionalProperties: false
    NewPayment:
      type: object
      properties:
        provider:
          type: string
          minLength: 1
          maxLength: 200
        reference:
          type: string
          minLength: 1
          maxLength: 200
        amount_cents:
          description: In minor units.
          type: integer
          minimum: 1
          exclusiveMaximum: 1000000000000000000000000
        currency:
          type: string
          examples:
          - USD
        fee_cents:
          type:
          - integer
          - 'null'
          minimum: 0
          exclusiveMaximum: 1000000000000000000000000
        paid_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - provider
      - reference
      - amount_cents
      - currency
      additionalProperties: false
    NewProfile:
      type: object
      properties:
        address:
          type:
          - string
          - 'null'
          maxLength: 500
        tax_id:
          type:
          - string
          - 'null'
          maxLength: 200
        email:
          type:
          - string
          - 'null'
          maxLength: 200
        name:
          type: string
          minLength: 1
          maxLength: 200
      required:
      - name
      additionalProperties: false
    NewProof:
      type: object
      properties:
        range:
          anyOf:
          - $ref: '#/components/schemas/NewRange'
          - type: 'null'
        journal_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        invoice_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        caller:
          type: object
          additionalProperties: true
      additionalProperties: false
    NewRange:
      type: object
      properties:
        from_ts:
          description: The start of the range, included.
          type: string
          format: date-time
        to_ts:
          description: The end of the range, included.
          type: string
          format: date-time
      required:
      - from_ts
      - to_ts
      additionalProperties: false
    NewReconciliation:
      type: object
      properties:
        provider:
          type: string
          minLength: 1
          maxLength: 200
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
          format: date-time
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
          format: date-time
        account_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 220
        statement_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        statement_ids:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          minItems: 1
          maxItems: 50
        options:
          anyOf:
          - $ref: '#/components/schemas/Tolerances'
          - type: 'null'
      required:
      - provider
      additionalProperties: false
    NewSettlement:
      type: object
      properties:
        settlement_id:
          type: string
          minLength: 1
          maxLength: 200
        invoice_id:
          type: string
          minLength: 1
          maxLength: 200
        payment:
          $ref: '#/components/schemas/NewPayment'
        splits:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewSplit'
          maxItems: 30
        revenue_account:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 220
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
      required:
      - settlement_id
      - invoice_id
      - payment
      additionalProperties: false
    NewSplit:
      type: object
      properties:
        account_id:
          type: string
          minLength: 1
          maxLength: 220
        basis_points:
          description: Hundredths of a percent.
          type: integer
          maximum: 10000
          minimum: 0
      required:
      - account_id
      - basis_points
      additionalProperties: false
    NewWebhook:
      type: object
      properties:
        url:
          type: string
          format: uri
          maxLength: 2000
        event_types:
          type:
          - array
          - 'null'
          items:
            type: string
            pattern: ^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*\.([a-z][a-z0-9_]*|\*)$
            maxLength: 100
          minItems: 1
          maxItems: 50
      required:
      - url
      additionalProperties: false
    OneAccount:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        account:
          $ref: '#/components/schemas/AccountView'
      required:
      - ok
      - account
    OneCheckpoint:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        checkpoint:
          $ref: '#/components/schemas/CheckpointView'
      required:
      - ok
      - checkpoint
    OneExport:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        export_id:
          type: string
        status:
          type: string
          enum:
          - running
          - completed
          - failed
        s3_path:
          type: string
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
        pii_included:
          description: Whether the events keep their private part.
          type: boolean
        requested_at:
          type: string
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        manifest:
          anyOf:
          - $ref: '#/components/schemas/ManifestView'
          - type: 'null'
      required:
      - ok
      - export_id
      - status
      - s3_path
      - from_ts
      - to_ts
      - pii_included
      - requested_at
      - error
      - manifest
    OneHold:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        hold:
          $ref: '#/components/schemas/HoldView'
      required:
      - ok
      - hold
    OneInvoice:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        invoice:
          $ref: '#/components/schemas/InvoiceView'
      required:
      - ok
      - invoice
    OneJournal:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        journal:
          $ref: '#/components/schemas/JournalView'
        audit:
          $ref: '#/components/schemas/AuditView'
      required:
      - ok
      - journal
      - audit
    OneProfile:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        profile:
          $ref: '#/components/schemas/PartyView'
      required:
      - ok
      - profile
    OneProof:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        proof_id:
          type: string
        status:
          enum:
          - generating
          - completed
          - failed
          type: string
        requested_at:
          type: string
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
        proof:
          anyOf:
          - $ref: '#/components/schemas/ProofView'
          - type: 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/FailureView'
          - type: 'null'
      required:
      - ok
      - proof_id
      - status
      - requested_at
      - request_id
      - proof
      - error
    OneReceipt:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        receipt:
          $ref: '#/components/schemas/ReceiptView'
      required:
      - ok
      - receipt
    OneReconciliation:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        reconcile_id:
          type: string
        status:
          type: string
          enum:
          - running
          - completed
          - failed
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
        provider:
          type: string
        account_id:
          type: string
        statement_ids:
          type: array
          items:
            type: string
        from_ts:
          description: The start of the range, included.
          type: string
        to_ts:
          description: The end of the range, included.
          type: string
        time_tolerance_seconds:
          type: integer
        allow_small_delta_cents:
          type: integer
        created_at:
          type: string
        finished_at:
          type:
          - string
          - 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        summary:
          anyOf:
          - $ref: '#/components/schemas/SummaryView'
          - type: 'null'
        report_sha256:
          type:
          - string
          - 'null'
        discrepancies:
          type: array
          items:
            $ref: '#/components/schemas/DiscrepancyView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - reconcile_id
      - status
      - request_id
      - provider
      - account_id
      - statement_ids
      - from_ts
      - to_ts
      - time_tolerance_seconds
      - allow_small_delta_cents
      - created_at
      - finished_at
      - error
      - summary
      - report_sha256
      - discrepancies
      - next_cursor
    OneSettlement:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        settlement:
          $ref: '#/components/schemas/SettlementView'
      required:
      - ok
      - settlement
    OneStatement:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        statement_id:
          type: string
        format:
          type: string
          enum:
          - mt940
          - camt053
          - bai2
          - ofx
          - csv
          - xlsx
        sha256:
          type: string
        entries:
          type: integer
        currencies:
          type: array
          items:
            type: string
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
        warnings:
          type: array
          items:
            type: string
        uploaded_at:
          type: string
      required:
      - ok
      - statement_id
      - format
      - sha256
      - entries
      - currencies
      - from_ts
      - to_ts
      - warnings
      - uploaded_at
    OneWebhook:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        webhook:
          $ref: '#/components/schemas/WebhookView'
      required:
      - ok
      - webhook
    PartyView:
      type: object
      properties:
        name:
          type: string
        address:
          type:
          - string
          - 'null'
        tax_id:
          type:
          - string
          - 'null'
        email:
          type:
          - string
          - 'null'
      required:
      - name
      - address
      - tax_id
      - email
    PayerView:
      type: object
      properties:
        name:
          type: string
        address:
          type:
          - string
          - 'null'
        tax_id:
          type:
          - string
          - 'null'
        email:
          type:
          - string
          - 'null'
        id:
          type: string
      required:
      - name
      - address
      - tax_id
      - email
      - id
    PaymentView:
      type: object
      properties:
        provider:
          type: string
        reference:
          type: string
        amount_cents:
          description: In minor units.
          type: integer
        currency:
          type: string
        fee_cents:
          type: integer
        paid_at:
          type: string
      required:
      - provider
      - reference
      - amount_cents
      - currency
      - fee_cents
      - paid_at
    PostingPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        postings:
          type: array
          items:
            $ref: '#/components/schemas/PostingView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - postings
      - next_cursor
    PostingView:
      type: object
      properties:
        journal_id:
          type: string
        side:
          enum:
          - debit
          - credit
          type: string
        amount_cents:
          description: In minor units.
          type: integer
        currency:
          type: string
        ts:
          type: string
      required:
      - journal_id
      - side
      - amount_cents
      - currency
      - ts
    Problem:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
    ProofHealth:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        pending:
          type: integer
        oldest_pending_ts:
          type:
          - string
          - 'null'
        failed:
          type: integer
        errors:
          type: object
          additionalProperties:
            type: integer
        last_proof_id:
          type:
          - string
          - 'null'
        last_proof_ts:
          type:
          - string
          - 'null'
      required:
      - ok
      - pending
      - oldest_pending_ts
      - failed
      - errors
      - last_proof_id
      - last_proof_ts
    ProofPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        proofs:
          type: array
          items:
            $ref: '#/components/schemas/ProofStanding'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - proofs
      - next_cursor
    ProofStanding:
      type: object
      properties:
        proof_id:
          type: string
        status:
          enum:
          - generating
          - completed
          - failed
          type: string
        requested_at:
          type: string
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
        proof:
          anyOf:
          - $ref: '#/components/schemas/ProofView'
          - type: 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/FailureView'
          - type: 'null'
      required:
      - proof_id
      - status
      - requested_at
      - request_id
      - proof
      - error
    ProofView:
      type: object
      properties:
        proof_id:
          type: string
        range:
          $ref: '#/components/schemas/RangeView'
        ts:
          type: string
        hash:
          type: string
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
        signature:
          description: 'RSA PKCS #1 v1.5 over `hash`, in base64.'
          type: string
        canonical_payload:
          description: What is signed. `hash` is the SHA-256 of its RFC 8785 form.
          type: object
          additionalProperties: true
      required:
      - proof_id
      - range
      - ts
      - hash
      - signer_kid
      - signature
      - canonical_payload
    ProviderView:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        provider:
          type: string
        connected:
          type: boolean
        webhook_url:
          type:
          - string
          - 'null'
        updated_at:
          type:
          - string
          - 'null'
      required:
      - ok
      - provider
      - connected
      - webhook_url
      - updated_at
    RangeView:
      type: object
      properties:
        from_ts:
          description: The start of the range, included.
          type: string
        to_ts:
          description: The end of the range, included.
          type: string
      required:
      - from_ts
      - to_ts
    Ready:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        checks:
          type: object
          additionalProperties:
            type: boolean
      required:
      - ok
      - checks
    ReceiptView:
      type: object
      properties:
        event:
          $ref: '#/components/schemas/EventView'
        index:
          type: integer
        path:
          type: array
          items:
            type: string
        checkpoint:
          $ref: '#/components/schemas/CheckpointView'
      required:
      - event
      - index
      - path
      - checkpoint
    Received:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        effect:
          type: string
          enum:
          - funded
          - already_funded
          - wrong_amount
          - contract_cancelled
          - ignored
      required:
      - ok
      - effect
    ReconciliationPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        reconciliations:
          type: array
          items:
            $ref: '#/components/schemas/ReconciliationView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - reconciliations
      - next_cursor
    ReconciliationView:
      type: object
      properties:
        reconcile_id:
          type: string
        status:
          type: string
          enum:
          - running
          - completed
          - failed
        request_id:
          description: An id of your own, which makes a repeat harmless.
          type:
          - string
          - 'null'
        provider:
          type: string
        account_id:
          type: string
        statement_ids:
          type: array
          items:
            type: string
        from_ts:
          description: The start of the range, included.
          type: string
        to_ts:
          description: The end of the range, included.
          type: string
        time_tolerance_seconds:
          type: integer
        allow_small_delta_cents:
          type: integer
        created_at:
          type: string
        finished_at:
          type:
          - string
          - 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        summary:
          anyOf:
          - $ref: '#/components/schemas/SummaryView'
          - type: 'null'
        report_sha256:
          type:
          - string
          - 'null'
      required:
      - reconcile_id
      - status
      - request_id
      - provider
      - account_id
      - statement_ids
      - from_ts
      - to_ts
      - time_tolerance_seconds
      - allow_small_delta_cents
      - created_at
      - finished_at
      - error
      - summary
      - report_sha256
    Registry:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        signers:
          type: array
          items:
            $ref: '#/components/schemas/SignerView'
      required:
      - ok
      - signers
    Resend:
      type: object
      properties:
        journal_id:
          type: string
          minLength: 1
          maxLength: 200
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        signoff:
          type: string
          writeOnly: true
        journal:
          anyOf:
          - $ref: '#/components/schemas/ResentJournal'
          - type: 'null'
      required:
      - journal_id
      - reason
      - signoff
      additionalProperties: false
    ResentJournal:
      type: object
      properties:
        entries:
          type: array
          items:
            $ref: '#/components/schemas/NewLine'
          minItems: 2
          maxItems: 500
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        journal_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        ts:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - entries
      additionalProperties: false
    Reversal:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        journal_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
      required:
      - reason
      additionalProperties: false
    Reversed:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        journal_id:
          type: string
        posted_at:
          description: When the ledger recorded it.
          type: string
        reverses:
          type: string
      required:
      - ok
      - journal_id
      - posted_at
      - reverses
    SetbackView:
      type: object
      properties:
        at:
          type: string
        error:
          type: string
      required:
      - at
      - error
    Settled:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        settlement_id:
          type: string
        status:
          const: posted
          type: string
        journal_id:
          type: string
        proof_id:
          type: string
        invoice_status:
          type: string
          enum:
          - open
          - partially_paid
          - paid
      required:
      - ok
      - settlement_id
      - status
      - journal_id
      - proof_id
      - invoice_status
    SettlementPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        settlements:
          type: array
          items:
            $ref: '#/components/schemas/SettlementView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - settlements
      - next_cursor
    SettlementView:
      type: object
      properties:
        settlement_id:
          type: string
        status:
          const: posted
          type: string
        invoice_id:
          type: string
        journal_id:
          type: string
        proof_id:
          type: string
        payment:
          $ref: '#/components/schemas/PaymentView'
        applied_cents:
          type: integer
        unapplied_cents:
          type: integer
        revenue_account:
          type:
          - string
          - 'null'
        splits:
          type: array
          items:
            $ref: '#/components/schemas/SplitView'
        context:
          description: Any JSON object of your own. It is in the private part of the audit log.
          type: object
          additionalProperties: true
        posted_at:
          description: When the ledger recorded it.
          type: string
      required:
      - settlement_id
      - status
      - invoice_id
      - journal_id
      - proof_id
      - payment
      - applied_cents
      - unapplied_cents
      - revenue_account
      - splits
      - context
      - posted_at
    SignerView:
      type: object
      properties:
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
        algorithm:
          type: string
          enum:
          - rsa-sha256
          - ed25519
        public_key_pem:
          type: string
      required:
      - signer_kid
      - algorithm
      - public_key_pem
    SplitView:
      type: object
      properties:
        account_id:
          type: string
        basis_points:
          description: Hundredths of a percent.
          type: integer
        amount_cents:
          description: In minor units.
          type: integer
      required:
      - account_id
      - basis_points
      - amount_cents
    Started:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        reconcile_id:
          type: string
        status:
          type: string
          enum:
          - running
          - completed
          - failed
      required:
      - ok
      - reconcile_id
      - status
    StatementPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        statements:
          type: array
          items:
            $ref: '#/components/schemas/StatementView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - statements
      - next_cursor
    StatementView:
      type: object
      properties:
        statement_id:
          type: string
        format:
          type: string
          enum:
          - mt940
          - camt053
          - bai2
          - ofx
          - csv
          - xlsx
        sha256:
          type: string
        entries:
          type: integer
        currencies:
          type: array
          items:
            type: string
        from_ts:
          description: The start of the range, included.
          type:
          - string
          - 'null'
        to_ts:
          description: The end of the range, included.
          type:
          - string
          - 'null'
        warnings:
          type: array
          items:
            type: string
        uploaded_at:
          type: string
      required:
      - statement_id
      - format
      - sha256
      - entries
      - currencies
      - from_ts
      - to_ts
      - warnings
      - uploaded_at
    StripeKeys:
      type: object
      properties:
        api_key:
          type: string
          pattern: ^[!-~]+$
          maxLength: 500
          writeOnly: true
        webhook_secret:
          type:
          - string
          - 'null'
          pattern: ^[!-~]+$
          maxLength: 500
          writeOnly: true
      required:
      - api_key
      additionalProperties: false
    SummaryView:
      type: object
      properties:
        total_provider_records:
          type: integer
        total_ledger_entries:
          type: integer
        matches:
          type: integer
        discrepancies:
          type: integer
        by_reason:
          type: object
          additionalProperties:
            type: integer
          propertyNames:
            type: string
            enum:
            - provider_missing
            - ledger_missing
            - amount_mismatch
            - currency_mismatch
            - duplicate_provider
            - duplicate_ledger
            - timing_window
            - other
      required:
      - total_provider_records
      - total_ledger_entries
      - matches
      - discrepancies
      - by_reason
    Tolerances:
      type: object
      properties:
        time_tolerance_seconds:
          type: integer
          maximum: 7776000
          minimum: 0
          default: 259200
        allow_small_delta_cents:
          type: integer
          minimum: 0
          exclusiveMaximum: 1000000000000000000000000
          default: 0
      additionalProperties: false
    TotalView:
      type: object
      properties:
        currency:
          type: string
        debits_cents:
          type: integer
        credits_cents:
          type: integer
      required:
      - currency
      - debits_cents
      - credits_cents
    TrialBalance:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        as_of:
          description: Takes in the journals whose `ts` is at or before it.
          type:
          - string
          - 'null'
        checkpoint:
          $ref: '#/components/schemas/CheckpointView'
        totals:
          type: array
          items:
            $ref: '#/components/schemas/TotalView'
        accounts:
          type: array
          items:
            $ref: '#/components/schemas/AccountView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - as_of
      - checkpoint
      - totals
      - accounts
      - next_cursor
    WebhookDeleted:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        id:
          type: string
      required:
      - ok
      - id
    WebhookMade:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        webhook:
          $ref: '#/components/schemas/WebhookWithSecret'
      required:
      - ok
      - webhook
    WebhookPage:
      type: object
      properties:
        ok:
          const: true
          type: boolean
        webhooks:
          type: array
          items:
            $ref: '#/components/schemas/WebhookView'
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - ok
      - webhooks
      - next_cursor
    WebhookView:
      type: object
      properties:
        id:
          type: string
        url:
          type: string
        event_types:
          type:
          - array
          - 'null'
          items:
            type: string
        created_at:
          type: string
        last_delivered_at:
          type:
          - string
          - 'null'
        last_failure:
          anyOf:
          - $ref: '#/components/schemas/SetbackView'
          - type: 'null'
        failed_attempts:
          type: integer
        retrying:
          type: integer
      required:
      - id
      - url
      - event_types
      - created_at
      - last_delivered_at
      - last_failure
      - failed_attempts
      - retrying
    WebhookWithSecret:
      type: object
      properties:
        id:
          type: string
        url:
          type: string
        event_types:
          type:
          - array
          - 'null'
          items:
            type: string
        created_at:
          type: string
        last_delivered_at:
          type:
          - string
          - 'null'
        last_failure:
          anyOf:
          - $ref: '#/components/schemas/SetbackView'
          - type: 'null'
        failed_attempts:
          type: integer
        retrying:
          type: integer
        secret:
          type:
          - string
          - 'null'
      required:
      - id
      - url
      - event_types
      - created_at
      - last_delivered_at
      - last_failure
      - failed_attempts
      - retrying
      - secret
