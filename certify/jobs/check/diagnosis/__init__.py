"""What probably went wrong. Nothing here can change a verdict; docs/findings.md has the rules."""
