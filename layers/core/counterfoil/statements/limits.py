"""How much a statement file may hold."""

MAX_FILE_BYTES = 4 * 2**20
"""As uploaded. Base64 makes this 5.4 MiB, which with the headers fits Lambda's 6 MB request."""

MAX_UNPACKED_BYTES = 128 * 2**20
"""After gzip or a workbook's zip is undone: room for 100,000 entries of camt.053."""

MAX_ENTRIES = 200_000
