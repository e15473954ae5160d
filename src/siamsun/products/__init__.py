"""One module for each public function, named after it, with its whole body. parts/ has what several of them share.

A product makes a `Request` of its arguments, has request/ turn that into frozen values, runs the engine on them, and
shapes the result. It neither prints nor writes. docs/development.md lists the steps that add one.

A gridded product checks its size before it imports the engine, so that a request too large is refused at once.
"""
