"""The one place that imports ONNX Runtime, which otherwise reports to its maker."""

import os

os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read once, during the import

import onnxruntime

onnxruntime.disable_telemetry_events()

__all__ = ["onnxruntime"]
