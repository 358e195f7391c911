"""What people ask of a formula after "is it satisfiable?"."""
