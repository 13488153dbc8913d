"""Numerical methods that propose eigenvectors, orders, Cholesky factors, potentials and cuts."""
