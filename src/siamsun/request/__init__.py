"""Options in, frozen values out.

request.py holds what the user asked for. Each other module turns some of it into a value that the engine takes: an
area, a period, a climate, skylines or a simulation. The checks and notices that need several options are made here.

request.py, run.py, stations.py, area.py and cubes.py import nothing heavy, so that a request which is too large is
refused at once.
"""
