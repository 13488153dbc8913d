"""Runs other people's programs for `audit` and `compare`.

A command describes each run as a `Task`. `scheduling` hands the tasks to an executor, `workers`
passes each to a `runner` process, and there the task starts its program on a `bench`, under a time
limit. `journal` keeps the finished runs, so that an interrupted command can resume.
"""
