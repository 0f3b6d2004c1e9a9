"""Models of the shaking that a shallow crustal earthquake gives, one module a paper."""
