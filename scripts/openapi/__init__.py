"""`make openapi`: the OpenAPI documents, and the clients' types, from the declared routes."""
