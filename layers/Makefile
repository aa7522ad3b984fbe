# `sam build` calls these. They fetch Linux wheels for Lambda's Python, so the machine that builds
# needs neither Linux, nor that Python, nor Docker.

LAMBDA_PYTHON ?= 3.13
LAMBDA_PLATFORMS ?= manylinux_2_34_x86_64 manylinux_2_28_x86_64 manylinux_2_27_x86_64 \
	manylinux_2_26_x86_64 manylinux_2_24_x86_64 manylinux2014_x86_64
# Lambda cannot cache bytecode, so a cold start compiles every module that comes without it.
COMPILER ?= python$(LAMBDA_PYTHON)
TARGET = $(ARTIFACTS_DIR)/python

define install
	python3 -m pip install --quiet --disable-pip-version-check --no-compile --no-warn-conflicts \
		--only-binary :all: --python-version $(LAMBDA_PYTHON) \
		$(addprefix --platform ,$(LAMBDA_PLATFORMS)) --target "$(TARGET)" -r $(1)/requirements.txt
	rm -rf "$(TARGET)/bin"
endef

define compile
	if "$(COMPILER)" -c "" 2>/dev/null; then \
		"$(COMPILER)" -m compileall -qf --invalidation-mode unchecked-hash -s "$(ARTIFACTS_DIR)" \
			-p /opt "$(TARGET)"; \
	else \
		echo "No Python $(LAMBDA_PYTHON) here: the layer has no bytecode, so cold starts will be slower." >&2; \
	fi
endef

build-CoreLayer:
	$(call install,core)
	cp -R core/counterfoil "$(TARGET)"
	find "$(TARGET)" -name __pycache__ -prune -exec rm -rf {} +
	$(compile)

build-OutsideLayer:
	$(call install,outside)
	$(compile)

build-PdfLayer:
	$(call install,pdf)
	$(compile)
