"""What the stages' models share: trees, association weights, model files and training jobs."""
