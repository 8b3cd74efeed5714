"""Models as things to read, export and extend, whichever solver they are for."""
