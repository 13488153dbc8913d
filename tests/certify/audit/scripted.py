from concurrent.futures import Executor, Future


class Scripted(Executor):
    """Stands in for the program and the check, so that hundreds of audits take a moment."""

    def __init__(self, outcome_of):
        self.outcome_of, self.runs = outcome_of, 0

    def submit(self, run, name, trial):
        self.runs += 1
        future = Future()
        future.set_result(self.outcome_of(trial.case, trial.seed))
        return future
