"""A mock of both versions of HyperQB, after their source. hub's own reader and engine do the
work, so it answers for infinite traces, as the real programs do not."""

import sys

import hub

arguments = sys.argv[1:]
files = [word for word in arguments if word.endswith((".smv", ".hq"))]
report = hub.check(*files, jobs=1)
if report.errors:
    sys.exit(str(report.errors[0]))
[result] = report.results
holds = result.verdict == "holds"
if "-find" in arguments:
    print(f"------ Summary of HyperQB ------\n|  QBFsolving:  r {'SAT' if holds else 'UNSAT'}")
elif holds:
    print("result: sat.")
else:
    print("result: unsat.")
    loop = result.witness.loop
    for step in range(int(arguments[arguments.index("-k") + 1]) + 1):
        print(f"\nState {step}:")
        for trace, states in result.witness.traces.items():
            position = step if step < loop else loop + (step - loop) % (len(states) - loop)
            print(f"  state_{step}_{trace} = {states[position]['state']}")
