"""Names that a careless writer would damage, or let run."""

TEXTS = [
    "a b",
    'say "it\'s"',
    "<a>&amp;]]></text>",
    "100%",
    "%41 %s",
    "two\nlines",
    "=1+1",
    "Wärme 温度",
    "\\input{a}$_#",
]


def lua_text(text):
    return '"' + "".join(f"\\{byte:03d}" for byte in text.encode()) + '"'
