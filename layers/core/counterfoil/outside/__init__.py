"""Other people's systems: Stripe, the identity provider, webhook receivers."""
