"""Complex numbers and arrays of them, as files of matrices and of gate sets spell them.

Errors here are plain ValueErrors that give the reason; callers add the name of the file.
"""
