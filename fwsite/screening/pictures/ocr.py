"""Read the text that is visible in a picture, with the engine of the `ocr` extra."""

import os

from PIL import Image, ImageOps

_DETECTION_SIDE = 960
_MIN_CONFIDENCE = 0.7


def read_visible_text(copy: Image.Image) -> str:
    # ONNX Runtime reports to its maker unless this is set before it is imported.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime
    from rapidocr import RapidOCR

    onnxruntime.disable_telemetry_events()
    engine = RapidOCR(
        params={
            "Global.log_level": "error",
            "Global.text_score": _MIN_CONFIDENCE,
            "Global.max_side_len": max(*copy.size, _DETECTION_SIDE),
            "Det.limit_type": "max",
            "Det.limit_side_len": _DETECTION_SIDE,
            "Rec.rec_batch_num": 1,
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
            "EngineConfig.onnxruntime.inter_op_num_threads": 1,
        }
    )
    return "\n".join(getattr(engine(_with_margin(copy)), "txts", None) or ())


def _with_margin(copy: Image.Image) -> Image.Image:
    """The engine fails on slivers, and misses letters that touch the edge."""
    across, down = (max(16, (128 - side) // 2) for side in copy.size)
    corner = tuple(copy.crop((0, 0, 1, 1)).tobytes())
    return ImageOps.expand(copy, (across, down), fill=corner)
