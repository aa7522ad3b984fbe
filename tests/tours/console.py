def tour(api):
    assert b"assets/console/main.js" in api.get("/console", auth=False).content
    script = api.get("/assets/console/main.js", auth=False)
    assert script.headers["Content-Type"].startswith("text/javascript")
    assert {"currency": "JPY", "decimals": 0} in api.get("/currencies", auth=False).ok["currencies"]
    assert api.get("/me").ok["tenant"] == api.tenant
