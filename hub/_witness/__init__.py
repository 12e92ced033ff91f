"""After the verdict: shortening, explaining and varying a witness, and replaying a saved one."""
