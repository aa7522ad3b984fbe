def tour(api):
    assert api.get("/openapi/finance.json", auth=False).ok["openapi"] == "3.1.0"
    assert api.get("/openapi/billing.yaml", auth=False).content.startswith(b"openapi: 3.1.0")
    assert b"/docs/redoc.js" in api.get("/docs", auth=False).content
    assert api.get("/docs/redoc.js", auth=False).status == 200
