"""The rules of the business, as pure functions over frozen values. No I/O and no clock."""
