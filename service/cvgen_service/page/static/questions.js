// What users come to ask, and the analyses and tests that answer each question.

// These run several tests, and have routes and options of their own.
export const ANALYSES = {
  order: {
    title: "Order of integration",
    about: "Says how often each series must be differenced.",
    path: "v1/order",
    options: "order_options",
  },
  breaks: {
    title: "Breaks and their dates",
    about: "Finds shifts in the mean or the trend, with intervals for their dates.",
    path: "v1/breaks",
    options: "breaks_options",
  },
  "panel-order": {
    title: "Order of integration of a panel",
    about: "Runs the usual panel tests on each variable, and says which to believe.",
    path: "v1/panel-order",
    options: "panel_order_options",
  },
  report: {
    title: "Full report",
    about: "Stationarity, smooth change and breaks, with tests on each regime.",
    options: "report_options",
  },
};

// `first` is what a newcomer should run. `topic` is the service's name for a group of tests.
export const QUESTIONS = [
  { topic: "unit_root", text: "Is it stationary?", group: "Unit roots and stationarity", first: "order" },
  { topic: "breaks", text: "Did it change, and when?", group: "Breaks", first: "breaks" },
  { topic: "cointegration", text: "Are the series cointegrated?", group: "Cointegration", first: "johansen" },
  { topic: "panel", text: "Is a panel stationary or cointegrated?", group: "Panels", first: "panel-order" },
  { topic: "seasonal", text: "Are its seasons fixed?", group: "Seasons", first: "hegy" },
  { topic: "bubbles", text: "Was there a bubble?", group: "Bubbles", first: "gsadf" },
  { topic: "report", text: "Give me an overview", group: "Overview", first: "report" },
];

/** For a menu: a group for each question that has any of these routines, led by its analysis if wanted. */
export function groupedChoices(routines, { withAnalyses }) {
  return QUESTIONS.map(({ topic, group, first }) => ({
    topic,
    label: group,
    choices: [
      ...(withAnalyses && first in ANALYSES ? [[first, ANALYSES[first].title]] : []),
      ...routines.filter((routine) => routine.topic === topic).map(({ id, title }) => [id, title]),
    ],
  })).filter(({ choices }) => choices.length > 0);
}
