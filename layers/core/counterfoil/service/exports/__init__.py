"""Exports: the log as signed, locked files that an auditor can verify and a restore can load."""
