"""Writing certificates, and tying one to a pair of files. docs/certificates.md is the manual.

Nothing here is trusted: `certify.checker` accepts each certificate before it is written.
"""
