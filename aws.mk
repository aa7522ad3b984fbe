# The stack: its bundles, its sample events and its test. SAM and ministack each pin their own
# botocore, so each has an environment to itself.

SAM := SAM_CLI_TELEMETRY=0 PATH="$(CURDIR)/.venv-sam/bin:$$PATH" .venv-sam/bin/sam

.PHONY: build samples test-stack

build: .venv-sam/.installed
	$(SAM) validate --lint --region us-east-1
	$(SAM) build

samples: .venv/.tools
	$(BIN)/python -m tests.aws.samples

test-stack: .venv/.tools $(if $(STACK),,.venv-ministack/.installed build)
	COUNTERFOIL_TEST_STACK=$(STACK) $(BIN)/pytest tests/stack

.venv-%/.installed: requirements-%.txt
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/python -m pip install -q -r $<
	@touch $@
