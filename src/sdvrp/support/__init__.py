"""What knows no routing: errors, checks, options, interrupts, compilation and processes.

It imports nothing else of the package.
"""
