# The stack: its bundles, its sample events and its test. SAM and ministack each pin their own
# botocore, so each has an environment to itself.

# Lambda's Python compiles the layers and runs the bundles in the test. Building works without it.
LAMBDA_INTERPRETER ?= $(shell PYENV_VERSION=3.13 python3.13 -c "import sys; print(sys.executable)" 2>/dev/null)
SAM = SAM_CLI_TELEMETRY=0 COMPILER="$(LAMBDA_INTERPRETER)" PATH="$(CURDIR)/.venv-sam/bin:$$PATH" sam

.PHONY: build samples test-stack

build: .venv-sam/.installed
	$(SAM) validate --lint --region us-east-1
	$(SAM) build

samples: .venv/.tools
	$(BIN)/python -m tests.support.samples

# With STACK=name it tests that stack, with your AWS credentials, in place of an emulated one.
test-stack: .venv/.tools $(if $(STACK),,.venv-ministack/.installed build)
	LAMBDA_INTERPRETER="$(LAMBDA_INTERPRETER)" $(BIN)/pytest tests/stack \
		$(if $(STACK),--confcutdir tests/stack --stack $(STACK))

.venv-%/.installed: requirements-%.txt
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/python -m pip install -q -r $<
	@touch $@
