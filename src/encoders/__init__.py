"""Problems to CNF, and models back to answers."""
