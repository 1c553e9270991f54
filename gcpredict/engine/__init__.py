"""From a substance and a state to a result. `batch.predict_batch` is the way in."""
