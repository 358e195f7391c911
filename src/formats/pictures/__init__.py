"""Pictures of search trees and graphs. All but DOT need the `plot` extra."""
