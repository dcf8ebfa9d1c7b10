"""From a task to its reply."""

from __future__ import annotations

import logging
from collections.abc import Callable

from cvgen.core.errors import InputError, StoreError
from cvgen.families.validation import specify
from cvgen_service.problems import internal_error, out_of_memory, problem_reply
from cvgen_service.reply import Reply, json_reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.batch import answer_batch
from cvgen_service.tasks.context import Context, NotQuickError
from cvgen_service.tasks.order import answer_order
from cvgen_service.tasks.report import answer_report
from cvgen_service.tasks.routines import answer_breaks, answer_panel_order, answer_test
from cvgen_service.tasks.series import answer_file
from cvgen_service.tasks.task import Kind, NotQuick, Progress, Task


def _answer_distribution(task: Task, context: Context) -> Reply:
    spec = specify(task.arguments["test"], task.arguments["options"])
    return json_reply(context.distribution(spec).to_dict())


_ANSWERS: dict[Kind, Callable[[Task, Context], Reply]] = {
    "distribution": _answer_distribution,
    "pvalues": answer_batch,
    "test": answer_test,
    "order": answer_order,
    "panel-order": answer_panel_order,
    "breaks": answer_breaks,
    "series": answer_file,
    "report": answer_report,
}


def perform(
    task: Task, settings: Settings, report: Callable[[Progress], None], *, slow: bool
) -> Reply | NotQuick:
    try:
        return _ANSWERS[task.kind](task, Context(settings, report, slow=slow))
    except NotQuickError as estimate:
        return NotQuick(*estimate.args)
    except (InputError, StoreError) as refusal:
        return problem_reply(refusal)
    except MemoryError:
        return problem_reply(out_of_memory(settings))
    except Exception:
        logging.getLogger("cvgen.service").exception("a %s task failed", task.kind)
        return internal_error()
