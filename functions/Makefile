# `sam build` calls this in a function's folder. All that a function imports is in its layers.

build-%:
	cp app.py "$(ARTIFACTS_DIR)"
