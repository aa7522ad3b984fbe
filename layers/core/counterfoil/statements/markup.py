"""XML as a stream of events, without a document type and so without entities."""

import re
from collections.abc import Iterable
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from counterfoil.statements.findings import refusal, within
from counterfoil.statements.limits import MAX_LINE_LENGTH

_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>]*>")
NO_DOCUMENT_TYPE = "a statement may not have a DOCTYPE or declare entities"


def parse(chunks: Iterable[str], handler: ContentHandler) -> None:
    parser = create_parser(forbid_dtd=True)
    parser.setContentHandler(handler)
    handler.setDocumentLocator(parser)
    try:
        parser.feed("")
        for number, chunk in enumerate(chunks):
            if len(chunk) >= MAX_LINE_LENGTH and "<" not in chunk:
                within(len(chunk) + 1, MAX_LINE_LENGTH, "characters in one element")
            # The text is decoded already, and an empty line before the declaration is common.
            parser.feed(chunk if number else _DECLARATION.sub(r"\1", chunk))
        parser.close()
    except DefusedXmlException:
        raise refusal(parser.getLineNumber() or 1, NO_DOCUMENT_TYPE) from None
    except SAXParseException as error:
        cause = f"the XML is broken or cut short ({error.getMessage()})"
        raise refusal(error.getLineNumber() or 1, cause) from None


def local_name(name: str) -> str:
    return name.rpartition(":")[2]
