# The OpenAPI documents, and the clients that are made from them.

TYPESCRIPT := clients/typescript

.PHONY: openapi

openapi: .venv/.tools $(TYPESCRIPT)/node_modules
	$(BIN)/python -m scripts.openapi
	npm run --silent --prefix $(TYPESCRIPT) generate

# Without npm, the tests of the TypeScript client are skipped.
test: $(if $(shell command -v npm),$(TYPESCRIPT)/node_modules)

$(TYPESCRIPT)/node_modules: $(TYPESCRIPT)/package-lock.json
	npm ci --prefix $(TYPESCRIPT) --ignore-scripts --no-audit --no-fund
	@touch $@
