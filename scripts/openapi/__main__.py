"""Writes the documents and the Python client's types. The TypeScript types are made from them."""

from scripts.openapi import documents, examples, typed_dicts

fresh = examples.record()
for name, dialect in documents.DIALECTS.items():
    document = documents.build(dialect)
    examples.put(document, fresh[name], examples.take(documents.committed(name)))
    documents.write(name, document)
typed_dicts.FILE.write_text(typed_dicts.module(documents.committed("finance")), encoding="utf-8")
