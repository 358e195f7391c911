"""The readable solvers at work: traces, search trees and the shell."""
