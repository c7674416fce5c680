"""Read the text that is visible in a picture, with the engine of the `ocr` extra."""

from importlib import import_module

from PIL import Image, ImageChops, ImageOps

_DETECTION_SIDE = 1280
_MIN_CONFIDENCE = 0.7


def read_visible_text(copy: Image.Image) -> str:
    content = _framed_content(copy)
    if content is None:
        return ""
    # Before RapidOCR, which would import ONNX Runtime with its telemetry on.
    import_module("fwsite.offline_onnx")
    from rapidocr import RapidOCR

    engine = RapidOCR(
        params={
            "Global.log_level": "error",
            "Global.text_score": _MIN_CONFIDENCE,
            "Global.max_side_len": max(*content.size, _DETECTION_SIDE),
            "Det.limit_type": "max",
            "Det.limit_side_len": _DETECTION_SIDE,
            "Det.box_thresh": 0.3,
            "Cls.cls_thresh": 0.99,  # turning an upright line over loses it
            "Rec.rec_batch_num": 1,
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
            "EngineConfig.onnxruntime.inter_op_num_threads": 1,
        }
    )
    text = "\n".join(getattr(engine(content), "txts", None) or ())
    return text if len(text) > 1 else ""  # a lone character is usually a shape, misread


def _framed_content(copy: Image.Image) -> Image.Image | None:
    """Whatever is not background, with a narrow margin. None for a blank picture.

    The engine overlooks small text on a large empty page, misses letters that touch the edge
    and fails on slivers.
    """
    background = tuple(copy.crop((0, 0, 1, 1)).tobytes())
    box = ImageChops.difference(copy, Image.new("RGB", copy.size, background)).getbbox()
    if box is None:
        return None
    content = copy.crop(box)
    across, down = (max(32, (128 - side) // 2) for side in content.size)
    return ImageOps.expand(content, (across, down), fill=background)
