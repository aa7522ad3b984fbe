"""The baseline: a bare PostgreSQL function under pgbench, with no HTTP, hashing or signing."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.processes import free_port

SCHEMA = """
CREATE TABLE accounts (id int PRIMARY KEY, balance numeric NOT NULL DEFAULT 0);
CREATE TABLE transfers (
    id bigserial PRIMARY KEY, debit int NOT NULL, credit int NOT NULL, amount numeric NOT NULL,
    at timestamptz NOT NULL DEFAULT now());
CREATE TABLE entries (
    id bigserial PRIMARY KEY, transfer bigint NOT NULL REFERENCES transfers,
    account int NOT NULL REFERENCES accounts, amount numeric NOT NULL);
CREATE INDEX ON entries (account, id);
INSERT INTO accounts (id) SELECT generate_series(0, {accounts});

CREATE FUNCTION transfer(d int, c int, cents numeric) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE made bigint;
BEGIN
    PERFORM FROM accounts WHERE id IN (d, c) ORDER BY id FOR UPDATE;
    UPDATE accounts SET balance = balance + cents WHERE id = d;
    UPDATE accounts SET balance = balance - cents WHERE id = c;
    INSERT INTO transfers (debit, credit, amount) VALUES (d, c, cents) RETURNING id INTO made;
    INSERT INTO entries (transfer, account, amount) VALUES (made, d, cents), (made, c, -cents);
    RETURN made;
END $$;
"""

PATTERNS = {
    "hot": "\\set c random(1, {accounts})\nSELECT transfer(0, :c, 1999);",
    "spread": (
        "\\set d random(1, {accounts})\n"
        "\\set c 1 + (:d + random(0, {accounts} - 2)) % {accounts}\n"
        "SELECT transfer(:d, :c, 1999);"
    ),
}


def program(name):
    found = [*sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}")), shutil.which(name)]
    return next(filter(None, found), None) or sys.exit(f"install PostgreSQL: {name} is missing")


@contextmanager
def baseline(accounts):
    """Gives `rate(pattern, clients, seconds)`. The settings are PostgreSQL's durable defaults."""
    with tempfile.TemporaryDirectory() as folder:
        # PostgreSQL refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            shutil.chown(folder, user)

        def run(name, *arguments, text=None):
            command = [program(name), *map(str, arguments)]
            options = {"input": text, "text": True, "user": user, "cwd": folder}
            return subprocess.run(command, stdout=subprocess.PIPE, check=True, **options).stdout

        def rate(pattern, clients, seconds):
            script = PATTERNS[pattern].format(accounts=accounts)
            options = ("-n", "-f-", "-c", clients, "-T", seconds, "postgres")
            report = run("pgbench", *where, *options, text=script)
            return float(re.search(r"tps = ([\d.]+)", report)[1])

        port = free_port()
        where = ("-h", "127.0.0.1", "-p", port, "-U", "postgres")
        run("initdb", "-D", "db", "-U", "postgres", "-A", "trust", "--locale=C")
        options = f"-h 127.0.0.1 -p {port} -k {folder}"
        run("pg_ctl", "-D", "db", "-l", "log", "-o", options, "-w", "start")
        try:
            run("psql", *where, "-v", "ON_ERROR_STOP=1", text=SCHEMA.format(accounts=accounts))
            yield rate
        finally:
            run("pg_ctl", "-D", "db", "-m", "immediate", "stop")
