"""The labels of the ways in which a component's rates can be given."""

from engine.wording.labels import Label

TRIP = Label(
    "Safety action starts if",
    "",
    "A failure that drives the signal this way stops the equipment safely. The other way is dangerous.",
)
DETECTS = Label("The PLC watches", "", "A side that the PLC watches for an out-of-range signal counts as detected.")
TRIP_OPTIONS = {"low": "The signal is too low", "high": "The signal is too high"}
DETECT_OPTIONS = {"both": "Both sides", "low": "The low side", "high": "The high side", "none": "Neither side"}
OPERATIONS = Label(
    "Operations while running",
    "1/h",
    "In an hour of running, not averaged over a year. Fewer than 1 count as 1: idle parts seize.",
    "C",
)
MTBF = Label("MTBF", "years", "The mean time between failures of every kind, for the whole device.")
WAY_NAMES = {
    "four": "The four rates",
    "total": "A total only",
    "high_low": "Fail high and fail low",
    "field": "Field data",
    "mttfd_years": "MTTFd",
    "mttf_years": "MTTF",
    "b10d": "B10d",
    "b10": "B10",
    "pfh": "PFH and MTBF",
}
MACHINERY_LABELS = {
    "mttfd_years": Label("MTTFd", "years", "The mean time to a dangerous failure. 150 is usual for a hydraulic valve."),
    "mttf_years": Label("MTTF", "years", "The mean time to a failure of any kind."),
    "b10d": Label("B10d", "cycles", "The operations after which a tenth of the parts have failed dangerously."),
    "b10": Label("B10", "cycles", "The operations after which a tenth of the parts have failed."),
    "pfh": Label("PFH", "1/h", "The dangerous failures that are left after the device's redundancy and diagnostics."),
    "operations_per_hour": OPERATIONS,
    "mtbf_years": MTBF,
    "dc": Label("Diagnostic coverage", "", "The share, 0 to 1, of dangerous failures that are detected.", "DC"),
    "rdf": Label("Dangerous share", "", "The share, 0 to 1, of failures that its maker calls dangerous.", "RDF"),
    "sff": Label("Safe failure fraction", "", "From 0 to 1. It can only raise the total rate.", "SFF"),
}
FIELD_DATA_LABELS = {
    "failures": Label("Failures seen", "", "How many failures there were in service.", "r"),
    "hours": Label("Operating time", "h", "The hours of all units together.", "T"),
}
WAY_REMARKS = {
    "total": "The total is split by two assumed shares. Reports mark the split as assumed.",
    "high_low": "The four rates here are the other failures. Fail high and fail low are added to them.",
    "field": "The total is the one-sided upper bound χ²(confidence; 2r + 2) / 2T.",
}
