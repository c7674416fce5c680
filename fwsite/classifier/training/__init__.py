"""How models are made and measured. Serving never imports this package."""
