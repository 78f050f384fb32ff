"""The index method: near-linear answers from dominator trees and loop nesting trees."""
