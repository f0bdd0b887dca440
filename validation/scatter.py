"""The measured scatter of test over predicted strength, for each concrete model.

`deepbeam validate --table` measures it with default settings, and `docs/accuracy.md` says on which
tests. The design resistance takes its model uncertainty from here: a model that is not listed
gets none. The key is the value of `concrete.model`, and the CoV is a fraction.
"""

from validation.statistics import Scatter

SCATTER = {
    "rotating-crack": Scatter(count=459, mean=1.032, cov=0.157, fractile_5=0.755),
    "cdp": Scatter(count=459, mean=1.302, cov=0.210, fractile_5=0.904),
}
