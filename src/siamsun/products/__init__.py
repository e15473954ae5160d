"""One module for each public function, named after it, with its whole body. parts/ has what several of them share.

A product makes a `Request` of its arguments, has request/ turn that into frozen values, runs the engine on them, and
shapes the result. None prints, and only `write` and `qgis_plugin` write. docs/development.md lists the steps that add
one.

A gridded product that needs no file to know its size imports the engine only after checking that, so that a request
which is too large is refused at once.
"""
