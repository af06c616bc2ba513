"""A job on a page: its place in the queue or its progress, Cancel, and Start again."""

from typing import Any

import streamlit as st

from sagitta.app.jobs.queue import JobRequest
from sagitta.app.jobs.slots import Ticket
from sagitta.hosts.streamlit import session

_LOOK_EVERY = 0.25


def wait_for(slot: str, task: JobRequest | None) -> Any:
    """Gives a job's result, or None if it was stopped. Raises InputError if it is refused.

    The page waits here, and meanwhile the rest of it stays as it was. With no task, the slot only
    keeps its place in the page.
    """
    job_slots = session.current().job_slots
    with st.container(key=f"progress-{slot}"):
        if task is None:
            return job_slots.clear(slot)
        ticket = job_slots.ticket(slot, task)
        if ticket.job and ticket.pending:
            holder = st.empty()
            with holder.container():
                bar = _progress_row(slot, ticket)
            while ticket.pending:
                _update_bar(bar, ticket)
                ticket.job.join(_LOOK_EVERY)
            holder.empty()
        _offer_again(slot, ticket)
    return ticket.result()


def watch(slot: str, task: JobRequest, *, lasting: bool = False) -> Ticket:
    """Does not wait: the page runs again once the job is over. In a dialog, Cancel needs this.

    A `lasting` job goes on while its visitor is on another page.
    """
    ticket = session.current().job_slots.ticket(
        slot, task, session.tab_is_open() if lasting else None
    )
    with st.container(key=f"progress-{slot}"):
        if ticket.pending:
            _polled_progress(slot, ticket)
        else:
            _offer_again(slot, ticket)
    return ticket


@st.fragment(run_every=2 * _LOOK_EVERY)
def _polled_progress(slot: str, ticket: Ticket) -> None:
    if not ticket.pending:
        st.rerun()
    _update_bar(_progress_row(slot, ticket), ticket)


def _progress_row(slot: str, ticket: Ticket) -> Any:
    with st.container(horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        hint = "Keeps what is done" if ticket.task.winds_up else None
        st.button("Cancel", key=f"once-cancel-{slot}", on_click=ticket.cancel, help=hint)
    return bar


def _update_bar(bar: Any, ticket: Ticket) -> None:
    ticket.attend()
    if job := ticket.job:
        bar.progress(job.share, job.status)


def _offer_again(slot: str, ticket: Ticket) -> None:
    if ticket.stopped:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("This was stopped before it was done.", width="content")
            st.button("Start again", key=f"once-again-{slot}", on_click=ticket.start)
