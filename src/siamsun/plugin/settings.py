"""What the installation of siamsun that wrote the plugin put in settings.json.

products/plugin_settings.py, in siamsun itself, describes each entry.
"""

from __future__ import annotations

import json
from pathlib import Path

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
# The labels of outputs and the messages of the log, in English and Thai.
TEXTS = SETTINGS["texts"]
