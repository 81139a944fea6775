SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE TYPE public.procrastinate_job_event_type AS ENUM (
    'deferred',
    'started',
    'deferred_for_retry',
    'failed',
    'succeeded',
    'cancelled',
    'abort_requested',
    'aborted',
    'scheduled',
    'retried'
);
CREATE TYPE public.procrastinate_job_status AS ENUM (
    'todo',
    'doing',
    'succeeded',
    'failed',
    'cancelled',
    'aborting',
    'aborted'
);
CREATE TYPE public.procrastinate_job_to_defer_v1 AS (
	queue_name character varying,
	task_name character varying,
	priority integer,
	lock text,
	queueing_lock text,
	args jsonb,
	scheduled_at timestamp with time zone
);
CREATE FUNCTION public.procrastinate_cancel_job_v1(job_id bigint, abort boolean, delete_job boolean) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
BEGIN
    IF delete_job THEN
        DELETE FROM procrastinate_jobs
        WHERE id = job_id AND status = 'todo'
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        IF abort THEN
            UPDATE procrastinate_jobs
            SET abort_requested = true,
                status = CASE status
                    WHEN 'todo' THEN 'cancelled'::procrastinate_job_status ELSE status
                END
            WHERE id = job_id AND status IN ('todo', 'doing')
            RETURNING id INTO _job_id;
        ELSE
            UPDATE procrastinate_jobs
            SET status = 'cancelled'::procrastinate_job_status
            WHERE id = job_id AND status = 'todo'
            RETURNING id INTO _job_id;
        END IF;
    END IF;
    RETURN _job_id;
END;
$$;
CREATE FUNCTION public.procrastinate_defer_jobs_v1(jobs public.procrastinate_job_to_defer_v1[]) RETURNS bigint[]
    LANGUAGE plpgsql
    AS $$
DECLARE
    job_ids bigint[];
BEGIN
    WITH inserted_jobs AS (
        INSERT INTO procrastinate_jobs (queue_name, task_name, priority, lock, queueing_lock, args, scheduled_at)
        SELECT (job).queue_name,
               (job).task_name,
               (job).priority,
               (job).lock,
               (job).queueing_lock,
               (job).args,
               (job).scheduled_at
        FROM unnest(jobs) AS job
        RETURNING id
    )
    SELECT array_agg(id) FROM inserted_jobs INTO job_ids;
    RETURN job_ids;
END;
$$;
CREATE FUNCTION public.procrastinate_defer_periodic_job_v2(_queue_name character varying, _lock character varying, _queueing_lock character varying, _task_name character varying, _priority integer, _periodic_id character varying, _defer_timestamp bigint, _args jsonb) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
	_job_id bigint;
	_defer_id bigint;
BEGIN
    INSERT
        INTO procrastinate_periodic_defers (task_name, periodic_id, defer_timestamp)
        VALUES (_task_name, _periodic_id, _defer_timestamp)
        ON CONFLICT DO NOTHING
        RETURNING id into _defer_id;
    IF _defer_id IS NULL THEN
        RETURN NULL;
    END IF;
    UPDATE procrastinate_periodic_defers
        SET job_id = (
            SELECT COALESCE((
                SELECT unnest(procrastinate_defer_jobs_v1(
                    ARRAY[
                        ROW(
                            _queue_name,
                            _task_name,
                            _priority,
                            _lock,
                            _queueing_lock,
                            _args,
                            NULL::timestamptz
                        )
                    ]::procrastinate_job_to_defer_v1[]
                ))
            ), NULL)
        )
        WHERE id = _defer_id
        RETURNING job_id INTO _job_id;
    DELETE
        FROM procrastinate_periodic_defers
        USING (
            SELECT id
            FROM procrastinate_periodic_defers
            WHERE procrastinate_periodic_defers.task_name = _task_name
            AND procrastinate_periodic_defers.periodic_id = _periodic_id
            AND procrastinate_periodic_defers.defer_timestamp < _defer_timestamp
            ORDER BY id
            FOR UPDATE
        ) to_delete
        WHERE procrastinate_periodic_defers.id = to_delete.id;
    RETURN _job_id;
END;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.procrastinate_jobs (
    id bigint NOT NULL,
    queue_name character varying(128) NOT NULL,
    task_name character varying(128) NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    lock text,
    queueing_lock text,
    args jsonb DEFAULT '{}'::jsonb NOT NULL,
    status public.procrastinate_job_status DEFAULT 'todo'::public.procrastinate_job_status NOT NULL,
    scheduled_at timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    abort_requested boolean DEFAULT false NOT NULL,
    worker_id bigint,
    CONSTRAINT check_not_todo_abort_requested CHECK ((NOT ((status = 'todo'::public.procrastinate_job_status) AND (abort_requested = true))))
);
CREATE FUNCTION public.procrastinate_fetch_job_v2(target_queue_names character varying[], p_worker_id bigint) RETURNS public.procrastinate_jobs
    LANGUAGE plpgsql
    AS $$
DECLARE
	found_jobs procrastinate_jobs;
BEGIN
    WITH candidate AS (
        SELECT jobs.*
            FROM procrastinate_jobs AS jobs
            WHERE
                -- reject the job if its lock has earlier or higher priority jobs
                NOT EXISTS (
                    SELECT 1
                        FROM procrastinate_jobs AS other_jobs
                        WHERE
                            jobs.lock IS NOT NULL
                            AND other_jobs.lock = jobs.lock
                            AND (
                                -- job with same lock is already running
                                other_jobs.status = 'doing'
                                OR
                                -- job with same lock is waiting and has higher priority (or same priority but was queued first)
                                (
                                    other_jobs.status = 'todo'
                                    AND (
                                        other_jobs.priority > jobs.priority
                                        OR (
                                        other_jobs.priority = jobs.priority
                                        AND other_jobs.id < jobs.id
                                        )
                                    )
                                )
                            )
                )
                AND jobs.status = 'todo'
                AND (target_queue_names IS NULL OR jobs.queue_name = ANY( target_queue_names ))
                AND (jobs.scheduled_at IS NULL OR jobs.scheduled_at <= now())
            ORDER BY jobs.priority DESC, jobs.id ASC LIMIT 1
            FOR UPDATE OF jobs SKIP LOCKED
    )
    UPDATE procrastinate_jobs
        SET status = 'doing', worker_id = p_worker_id
        FROM candidate
        WHERE procrastinate_jobs.id = candidate.id
        RETURNING procrastinate_jobs.* INTO found_jobs;
 RETURN found_jobs;
END;
$$;
CREATE FUNCTION public.procrastinate_finish_job_v1(job_id bigint, end_status public.procrastinate_job_status, delete_job boolean) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
BEGIN
    IF end_status NOT IN ('succeeded', 'failed', 'aborted') THEN
        RAISE 'End status should be either "succeeded", "failed" or "aborted" (job id: %)', job_id;
    END IF;
    IF delete_job THEN
        DELETE FROM procrastinate_jobs
        WHERE id = job_id AND status IN ('todo', 'doing')
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = end_status,
            abort_requested = false,
            attempts = CASE status
                WHEN 'doing' THEN attempts + 1 ELSE attempts
            END
        WHERE id = job_id AND status IN ('todo', 'doing')
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or not in "doing" or "todo" status (job id: %)', job_id;
    END IF;
END;
$$;
CREATE FUNCTION public.procrastinate_notify_queue_abort_job_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    payload TEXT;
BEGIN
    SELECT json_build_object('type', 'abort_job_requested', 'job_id', NEW.id)::text INTO payload;
	PERFORM pg_notify('procrastinate_queue_v1#' || NEW.queue_name, payload);
	PERFORM pg_notify('procrastinate_any_queue_v1', payload);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_notify_queue_job_inserted_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    payload TEXT;
BEGIN
    SELECT json_build_object('type', 'job_inserted', 'job_id', NEW.id)::text INTO payload;
	PERFORM pg_notify('procrastinate_queue_v1#' || NEW.queue_name, payload);
	PERFORM pg_notify('procrastinate_any_queue_v1', payload);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_prune_stalled_workers_v1(seconds_since_heartbeat double precision) RETURNS TABLE(worker_id bigint)
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    DELETE FROM procrastinate_workers
    WHERE last_heartbeat < NOW() - (seconds_since_heartbeat || 'SECOND')::INTERVAL
    RETURNING procrastinate_workers.id;
END;
$$;
CREATE FUNCTION public.procrastinate_register_worker_v1() RETURNS TABLE(worker_id bigint)
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    INSERT INTO procrastinate_workers DEFAULT VALUES
    RETURNING procrastinate_workers.id;
END;
$$;
CREATE FUNCTION public.procrastinate_retry_job_v1(job_id bigint, retry_at timestamp with time zone, new_priority integer, new_queue_name character varying, new_lock character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
    _abort_requested boolean;
BEGIN
    SELECT abort_requested FROM procrastinate_jobs
    WHERE id = job_id AND status = 'doing'
    FOR UPDATE
    INTO _abort_requested;
    IF _abort_requested THEN
        UPDATE procrastinate_jobs
        SET status = 'failed'::procrastinate_job_status
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = 'todo'::procrastinate_job_status,
            attempts = attempts + 1,
            scheduled_at = retry_at,
            priority = COALESCE(new_priority, priority),
            queue_name = COALESCE(new_queue_name, queue_name),
            lock = COALESCE(new_lock, lock)
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or not in "doing" status (job id: %)', job_id;
    END IF;
END;
$$;
CREATE FUNCTION public.procrastinate_retry_job_v2(job_id bigint, retry_at timestamp with time zone, new_priority integer, new_queue_name character varying, new_lock character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
    _abort_requested boolean;
    _current_status procrastinate_job_status;
BEGIN
    SELECT status, abort_requested FROM procrastinate_jobs
    WHERE id = job_id AND status IN ('doing', 'failed')
    FOR UPDATE
    INTO _current_status, _abort_requested;
    IF _current_status = 'doing' AND _abort_requested THEN
        UPDATE procrastinate_jobs
        SET status = 'failed'::procrastinate_job_status
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = 'todo'::procrastinate_job_status,
            attempts = attempts + 1,
            scheduled_at = retry_at,
            priority = COALESCE(new_priority, priority),
            queue_name = COALESCE(new_queue_name, queue_name),
            lock = COALESCE(new_lock, lock)
        WHERE id = job_id AND status IN ('doing', 'failed')
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or has an invalid status to retry (job id: %)', job_id;
    END IF;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_abort_requested_events_procedure_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type)
        VALUES (NEW.id, 'abort_requested'::procrastinate_job_event_type);
    RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_function_scheduled_events_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type, at)
        VALUES (NEW.id, 'scheduled'::procrastinate_job_event_type, NEW.scheduled_at);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_function_status_events_insert_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type)
        VALUES (NEW.id, 'deferred'::procrastinate_job_event_type);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_function_status_events_update_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    WITH t AS (
        SELECT CASE
            WHEN OLD.status = 'todo'::procrastinate_job_status
                AND NEW.status = 'doing'::procrastinate_job_status
                THEN 'started'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'todo'::procrastinate_job_status
                THEN 'deferred_for_retry'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'failed'::procrastinate_job_status
                THEN 'failed'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'succeeded'::procrastinate_job_status
                THEN 'succeeded'::procrastinate_job_event_type
            WHEN OLD.status = 'todo'::procrastinate_job_status
                AND (
                    NEW.status = 'cancelled'::procrastinate_job_status
                    OR NEW.status = 'failed'::procrastinate_job_status
                    OR NEW.status = 'succeeded'::procrastinate_job_status
                )
                THEN 'cancelled'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'aborted'::procrastinate_job_status
                THEN 'aborted'::procrastinate_job_event_type
            WHEN OLD.status = 'failed'::procrastinate_job_status
                AND NEW.status = 'todo'::procrastinate_job_status
                THEN 'retried'::procrastinate_job_event_type
            ELSE NULL
        END as event_type
    )
    INSERT INTO procrastinate_events(job_id, type)
        SELECT NEW.id, t.event_type
        FROM t
        WHERE t.event_type IS NOT NULL;
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_unlink_periodic_defers_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE procrastinate_periodic_defers
    SET job_id = NULL
    WHERE job_id = OLD.id;
    RETURN OLD;
END;
$$;
CREATE FUNCTION public.procrastinate_unregister_worker_v1(worker_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM procrastinate_workers
    WHERE id = worker_id;
END;
$$;
CREATE FUNCTION public.procrastinate_update_heartbeat_v1(worker_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE procrastinate_workers
    SET last_heartbeat = NOW()
    WHERE id = worker_id;
END;
$$;
CREATE FUNCTION public.refuse_update() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
        BEGIN
            RAISE 'A row of % never changes. Store a new one.', TG_TABLE_NAME;
        END $$;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.api_tokens (
    id integer NOT NULL,
    user_id integer NOT NULL,
    name text NOT NULL,
    secret_hash text NOT NULL,
    read_only boolean NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    last_used_at timestamp with time zone
);
CREATE SEQUENCE public.api_tokens_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.api_tokens_id_seq OWNED BY public.api_tokens.id;
CREATE TABLE public.approvals (
    plan_id integer NOT NULL,
    depot text NOT NULL,
    author_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.attendance (
    member_id integer NOT NULL,
    day date NOT NULL,
    mark text NOT NULL,
    duty text NOT NULL
);
CREATE TABLE public.audit_entries (
    id integer NOT NULL,
    user_id integer,
    action text NOT NULL,
    what text NOT NULL,
    path text NOT NULL,
    channel text NOT NULL,
    address text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.audit_entries_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.audit_entries_id_seq OWNED BY public.audit_entries.id;
CREATE TABLE public.basic_plans (
    id integer NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    archived_at timestamp with time zone,
    railway_id integer NOT NULL,
    crew text NOT NULL,
    days text NOT NULL,
    tables jsonb NOT NULL,
    counts jsonb NOT NULL,
    plan_id integer
);
CREATE SEQUENCE public.basic_plans_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.basic_plans_id_seq OWNED BY public.basic_plans.id;
CREATE TABLE public.calendar_days (
    railway_id integer NOT NULL,
    day date NOT NULL,
    holiday boolean NOT NULL
);
CREATE TABLE public.cases (
    id integer NOT NULL,
    name text NOT NULL,
    planner text NOT NULL,
    tables jsonb NOT NULL,
    counts jsonb NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    synthetic boolean NOT NULL,
    archived_at timestamp with time zone,
    railway_id integer,
    basic_plan_id integer,
    phase_id integer,
    rule_version integer,
    timetable_version integer,
    closed_sections jsonb NOT NULL,
    relaxed_rules jsonb NOT NULL,
    relaxed_reason text NOT NULL,
    digest text NOT NULL,
    incident_id integer,
    root_id integer,
    version integer DEFAULT 1 NOT NULL,
    note text DEFAULT ''::text NOT NULL
);
CREATE SEQUENCE public.cases_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.cases_id_seq OWNED BY public.cases.id;
CREATE TABLE public.closure_drafts (
    phase_id integer NOT NULL,
    closed jsonb NOT NULL,
    turning jsonb NOT NULL,
    edits jsonb NOT NULL,
    transfers jsonb NOT NULL,
    declined jsonb NOT NULL,
    adopted_transfers jsonb NOT NULL,
    adopted_as integer
);
CREATE TABLE public.comment_threads (
    id integer NOT NULL,
    plan_id integer NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    key text NOT NULL,
    leg text NOT NULL,
    leg_label text NOT NULL,
    resolved_at timestamp with time zone,
    resolver_id integer
);
CREATE SEQUENCE public.comment_threads_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.comment_threads_id_seq OWNED BY public.comment_threads.id;
CREATE TABLE public.comments (
    id integer NOT NULL,
    thread_id integer NOT NULL,
    text text NOT NULL,
    token text NOT NULL,
    author_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.comments_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.comments_id_seq OWNED BY public.comments.id;
CREATE TABLE public.crew_members (
    id integer NOT NULL,
    roster_id integer NOT NULL,
    number text NOT NULL,
    name text NOT NULL,
    "group" text NOT NULL,
    "position" integer
);
CREATE SEQUENCE public.crew_members_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.crew_members_id_seq OWNED BY public.crew_members.id;
CREATE TABLE public.duty_verdicts (
    id integer NOT NULL,
    plan_id integer NOT NULL,
    duty text NOT NULL,
    key text NOT NULL,
    verdict text NOT NULL,
    reason text NOT NULL,
    note text NOT NULL,
    author_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.duty_verdicts_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.duty_verdicts_id_seq OWNED BY public.duty_verdicts.id;
CREATE TABLE public.edit_marks (
    key text NOT NULL,
    version integer NOT NULL,
    user_id integer NOT NULL,
    saved_at timestamp with time zone NOT NULL
);
CREATE TABLE public.gtfs_feeds (
    id integer NOT NULL,
    name text NOT NULL,
    content bytea NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.gtfs_feeds_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.gtfs_feeds_id_seq OWNED BY public.gtfs_feeds.id;
CREATE TABLE public.incidents (
    id integer NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    archived_at timestamp with time zone,
    railway_id integer NOT NULL
);
CREATE SEQUENCE public.incidents_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.incidents_id_seq OWNED BY public.incidents.id;
CREATE TABLE public.mappings (
    id integer NOT NULL,
    user_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    railway_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL
);
CREATE SEQUENCE public.mappings_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.mappings_id_seq OWNED BY public.mappings.id;
CREATE TABLE public.one_time_links (
    secret_hash text NOT NULL,
    user_id integer,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.password_attempts (
    id integer NOT NULL,
    name_hash text NOT NULL,
    network text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.password_attempts_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.password_attempts_id_seq OWNED BY public.password_attempts.id;
CREATE TABLE public.phases (
    id integer NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    archived_at timestamp with time zone,
    incident_id integer NOT NULL,
    basic_plan_id integer NOT NULL,
    starts_on date NOT NULL,
    ends_on date NOT NULL,
    closed_sections jsonb NOT NULL,
    relaxed_rules jsonb NOT NULL,
    relaxed_reason text NOT NULL,
    tables jsonb NOT NULL
);
CREATE SEQUENCE public.phases_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.phases_id_seq OWNED BY public.phases.id;
CREATE TABLE public.plan_ratings (
    id integer NOT NULL,
    plan_id integer NOT NULL,
    efficiency integer NOT NULL,
    workload integer NOT NULL,
    fairness integer NOT NULL,
    author_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.plan_ratings_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.plan_ratings_id_seq OWNED BY public.plan_ratings.id;
CREATE TABLE public.plans (
    id integer NOT NULL,
    case_id integer NOT NULL,
    run_id integer,
    label text NOT NULL,
    tables jsonb NOT NULL,
    summary json NOT NULL,
    notes jsonb NOT NULL,
    warnings jsonb NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    violations jsonb DEFAULT '[]'::jsonb NOT NULL,
    author_id integer,
    parent_id integer,
    root_id integer,
    version integer DEFAULT 1 NOT NULL,
    change jsonb DEFAULT '{}'::jsonb NOT NULL
);
CREATE SEQUENCE public.plans_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.plans_id_seq OWNED BY public.plans.id;
CREATE TABLE public.practitioner_depots (
    id integer NOT NULL,
    user_id integer NOT NULL,
    railway_id integer,
    depot text NOT NULL
);
CREATE SEQUENCE public.practitioner_depots_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.practitioner_depots_id_seq OWNED BY public.practitioner_depots.id;
CREATE TABLE public.procrastinate_events (
    id bigint NOT NULL,
    job_id bigint NOT NULL,
    type public.procrastinate_job_event_type,
    at timestamp with time zone DEFAULT now()
);
CREATE SEQUENCE public.procrastinate_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.procrastinate_events_id_seq OWNED BY public.procrastinate_events.id;
CREATE SEQUENCE public.procrastinate_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.procrastinate_jobs_id_seq OWNED BY public.procrastinate_jobs.id;
CREATE TABLE public.procrastinate_periodic_defers (
    id bigint NOT NULL,
    task_name character varying(128) NOT NULL,
    defer_timestamp bigint,
    job_id bigint,
    periodic_id character varying(128) DEFAULT ''::character varying NOT NULL
);
CREATE SEQUENCE public.procrastinate_periodic_defers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.procrastinate_periodic_defers_id_seq OWNED BY public.procrastinate_periodic_defers.id;
CREATE TABLE public.procrastinate_workers (
    id bigint NOT NULL,
    last_heartbeat timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.procrastinate_workers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.procrastinate_workers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.publications (
    id integer NOT NULL,
    phase_id integer NOT NULL,
    number integer NOT NULL,
    plan_id integer NOT NULL,
    reason text NOT NULL,
    unapproved jsonb NOT NULL,
    handout jsonb NOT NULL,
    author_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    superseded_at timestamp with time zone
);
CREATE SEQUENCE public.publications_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.publications_id_seq OWNED BY public.publications.id;
CREATE TABLE public.railways (
    id integer NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    archived_at timestamp with time zone,
    synthetic boolean NOT NULL,
    tables jsonb NOT NULL
);
CREATE SEQUENCE public.railways_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.railways_id_seq OWNED BY public.railways.id;
CREATE TABLE public.receipts (
    digest text NOT NULL,
    location text NOT NULL,
    notice text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.review_requests (
    plan_id integer NOT NULL,
    depots jsonb NOT NULL,
    author_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.rosters (
    id integer NOT NULL,
    railway_id integer NOT NULL,
    depot text NOT NULL,
    crew text NOT NULL,
    basic_plan_id integer NOT NULL,
    holiday_plan_id integer,
    starts_on date NOT NULL,
    cycles jsonb NOT NULL
);
CREATE SEQUENCE public.rosters_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rosters_id_seq OWNED BY public.rosters.id;
CREATE TABLE public.rule_versions (
    id integer NOT NULL,
    railway_id integer NOT NULL,
    number integer NOT NULL,
    rule_values jsonb NOT NULL,
    reason text NOT NULL,
    restores integer,
    author_id integer,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.rule_versions_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rule_versions_id_seq OWNED BY public.rule_versions.id;
CREATE TABLE public.runs (
    id integer NOT NULL,
    case_id integer NOT NULL,
    title text NOT NULL,
    tables jsonb NOT NULL,
    overrides jsonb NOT NULL,
    seed integer NOT NULL,
    time_limit double precision,
    form jsonb NOT NULL,
    status text NOT NULL,
    stop_requested boolean NOT NULL,
    reason text NOT NULL,
    attempt integer NOT NULL,
    crashes integer NOT NULL,
    progress jsonb NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    started_at timestamp with time zone,
    heartbeat_at timestamp with time zone,
    finished_at timestamp with time zone,
    author_id integer,
    history jsonb NOT NULL,
    worker text DEFAULT ''::text NOT NULL
);
CREATE SEQUENCE public.runs_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.runs_id_seq OWNED BY public.runs.id;
CREATE TABLE public.sign_ins (
    id integer NOT NULL,
    user_id integer NOT NULL,
    secret_hash text NOT NULL,
    address text NOT NULL,
    browser text NOT NULL,
    ended boolean NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    last_seen_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.sign_ins_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.sign_ins_id_seq OWNED BY public.sign_ins.id;
CREATE TABLE public.timetable_versions (
    id integer NOT NULL,
    phase_id integer NOT NULL,
    number integer NOT NULL,
    tables jsonb NOT NULL,
    counts jsonb NOT NULL,
    source text NOT NULL,
    note text NOT NULL,
    author_id integer,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.timetable_versions_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.timetable_versions_id_seq OWNED BY public.timetable_versions.id;
CREATE TABLE public.upload_files (
    id integer NOT NULL,
    upload_id integer NOT NULL,
    name text NOT NULL,
    size integer NOT NULL,
    content bytea NOT NULL
);
CREATE SEQUENCE public.upload_files_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.upload_files_id_seq OWNED BY public.upload_files.id;
CREATE TABLE public.uploads (
    id integer NOT NULL,
    user_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    railway_id integer,
    purpose text NOT NULL,
    title text NOT NULL,
    back text NOT NULL,
    fields jsonb NOT NULL,
    answers jsonb NOT NULL,
    result text
);
CREATE SEQUENCE public.uploads_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.uploads_id_seq OWNED BY public.uploads.id;
CREATE TABLE public.users (
    id integer NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    role text NOT NULL,
    password_hash text,
    active boolean NOT NULL,
    demo boolean NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE SEQUENCE public.users_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.users_id_seq OWNED BY public.users.id;
CREATE TABLE public.workers (
    name text NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY public.api_tokens ALTER COLUMN id SET DEFAULT nextval('public.api_tokens_id_seq'::regclass);
ALTER TABLE ONLY public.audit_entries ALTER COLUMN id SET DEFAULT nextval('public.audit_entries_id_seq'::regclass);
ALTER TABLE ONLY public.basic_plans ALTER COLUMN id SET DEFAULT nextval('public.basic_plans_id_seq'::regclass);
ALTER TABLE ONLY public.cases ALTER COLUMN id SET DEFAULT nextval('public.cases_id_seq'::regclass);
ALTER TABLE ONLY public.comment_threads ALTER COLUMN id SET DEFAULT nextval('public.comment_threads_id_seq'::regclass);
ALTER TABLE ONLY public.comments ALTER COLUMN id SET DEFAULT nextval('public.comments_id_seq'::regclass);
ALTER TABLE ONLY public.crew_members ALTER COLUMN id SET DEFAULT nextval('public.crew_members_id_seq'::regclass);
ALTER TABLE ONLY public.duty_verdicts ALTER COLUMN id SET DEFAULT nextval('public.duty_verdicts_id_seq'::regclass);
ALTER TABLE ONLY public.gtfs_feeds ALTER COLUMN id SET DEFAULT nextval('public.gtfs_feeds_id_seq'::regclass);
ALTER TABLE ONLY public.incidents ALTER COLUMN id SET DEFAULT nextval('public.incidents_id_seq'::regclass);
ALTER TABLE ONLY public.mappings ALTER COLUMN id SET DEFAULT nextval('public.mappings_id_seq'::regclass);
ALTER TABLE ONLY public.password_attempts ALTER COLUMN id SET DEFAULT nextval('public.password_attempts_id_seq'::regclass);
ALTER TABLE ONLY public.phases ALTER COLUMN id SET DEFAULT nextval('public.phases_id_seq'::regclass);
ALTER TABLE ONLY public.plan_ratings ALTER COLUMN id SET DEFAULT nextval('public.plan_ratings_id_seq'::regclass);
ALTER TABLE ONLY public.plans ALTER COLUMN id SET DEFAULT nextval('public.plans_id_seq'::regclass);
ALTER TABLE ONLY public.practitioner_depots ALTER COLUMN id SET DEFAULT nextval('public.practitioner_depots_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_events ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_events_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_jobs ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_jobs_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_periodic_defers ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_periodic_defers_id_seq'::regclass);
ALTER TABLE ONLY public.publications ALTER COLUMN id SET DEFAULT nextval('public.publications_id_seq'::regclass);
ALTER TABLE ONLY public.railways ALTER COLUMN id SET DEFAULT nextval('public.railways_id_seq'::regclass);
ALTER TABLE ONLY public.rosters ALTER COLUMN id SET DEFAULT nextval('public.rosters_id_seq'::regclass);
ALTER TABLE ONLY public.rule_versions ALTER COLUMN id SET DEFAULT nextval('public.rule_versions_id_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN id SET DEFAULT nextval('public.runs_id_seq'::regclass);
ALTER TABLE ONLY public.sign_ins ALTER COLUMN id SET DEFAULT nextval('public.sign_ins_id_seq'::regclass);
ALTER TABLE ONLY public.timetable_versions ALTER COLUMN id SET DEFAULT nextval('public.timetable_versions_id_seq'::regclass);
ALTER TABLE ONLY public.upload_files ALTER COLUMN id SET DEFAULT nextval('public.upload_files_id_seq'::regclass);
ALTER TABLE ONLY public.uploads ALTER COLUMN id SET DEFAULT nextval('public.uploads_id_seq'::regclass);
ALTER TABLE ONLY public.users ALTER COLUMN id SET DEFAULT nextval('public.users_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0014');
INSERT INTO public.api_tokens VALUES (1, 1, 'Synthetic client', '049de30bfcf9bc023f374241981bf9a5e09be0ad236dc9ed2bd5b3026d448582', false, '2026-12-25 16:47:17.818727+00', '2027-03-25 16:47:17.818727+00', '2026-12-25 16:55:28.205448+00');
INSERT INTO public.approvals VALUES (1, 'Biwano', 1, '2026-12-25 16:56:23.606049+00');
INSERT INTO public.attendance VALUES (1, '2026-09-01', 'duty', '2');
INSERT INTO public.attendance VALUES (1, '2026-09-02', 'duty', '1');
INSERT INTO public.attendance VALUES (1, '2026-09-03', 'duty', '4');
INSERT INTO public.attendance VALUES (1, '2026-09-04', 'second', '');
INSERT INTO public.attendance VALUES (1, '2026-09-05', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-06', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-07', 'duty', '3');
INSERT INTO public.attendance VALUES (1, '2026-09-08', 'duty', '2');
INSERT INTO public.attendance VALUES (1, '2026-09-09', 'duty', '1');
INSERT INTO public.attendance VALUES (1, '2026-09-10', 'duty', '4');
INSERT INTO public.attendance VALUES (1, '2026-09-11', 'second', '');
INSERT INTO public.attendance VALUES (1, '2026-09-12', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-13', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-14', 'duty', '3');
INSERT INTO public.attendance VALUES (1, '2026-09-15', 'duty', '2');
INSERT INTO public.attendance VALUES (1, '2026-09-16', 'duty', '1');
INSERT INTO public.attendance VALUES (1, '2026-09-17', 'duty', '4');
INSERT INTO public.attendance VALUES (1, '2026-09-18', 'second', '');
INSERT INTO public.attendance VALUES (1, '2026-09-19', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-20', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-21', 'duty', '3');
INSERT INTO public.attendance VALUES (1, '2026-09-22', 'duty', '2');
INSERT INTO public.attendance VALUES (1, '2026-09-23', 'duty', '1');
INSERT INTO public.attendance VALUES (1, '2026-09-24', 'duty', '4');
INSERT INTO public.attendance VALUES (1, '2026-09-25', 'second', '');
INSERT INTO public.attendance VALUES (1, '2026-09-26', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-27', 'off', '');
INSERT INTO public.attendance VALUES (1, '2026-09-28', 'duty', '3');
INSERT INTO public.attendance VALUES (1, '2026-09-29', 'duty', '2');
INSERT INTO public.attendance VALUES (1, '2026-09-30', 'duty', '1');
INSERT INTO public.attendance VALUES (2, '2026-09-01', 'duty', '1');
INSERT INTO public.attendance VALUES (2, '2026-09-02', 'duty', '4');
INSERT INTO public.attendance VALUES (2, '2026-09-03', 'second', '');
INSERT INTO public.attendance VALUES (2, '2026-09-04', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-05', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-06', 'duty', '3');
INSERT INTO public.attendance VALUES (2, '2026-09-07', 'duty', '2');
INSERT INTO public.attendance VALUES (2, '2026-09-08', 'duty', '1');
INSERT INTO public.attendance VALUES (2, '2026-09-09', 'duty', '4');
INSERT INTO public.attendance VALUES (2, '2026-09-10', 'second', '');
INSERT INTO public.attendance VALUES (2, '2026-09-11', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-12', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-13', 'duty', '3');
INSERT INTO public.attendance VALUES (2, '2026-09-14', 'duty', '2');
INSERT INTO public.attendance VALUES (2, '2026-09-15', 'duty', '1');
INSERT INTO public.attendance VALUES (2, '2026-09-16', 'duty', '4');
INSERT INTO public.attendance VALUES (2, '2026-09-17', 'second', '');
INSERT INTO public.attendance VALUES (2, '2026-09-18', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-19', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-20', 'duty', '3');
INSERT INTO public.attendance VALUES (2, '2026-09-21', 'duty', '2');
INSERT INTO public.attendance VALUES (2, '2026-09-22', 'duty', '1');
INSERT INTO public.attendance VALUES (2, '2026-09-23', 'duty', '4');
INSERT INTO public.attendance VALUES (2, '2026-09-24', 'second', '');
INSERT INTO public.attendance VALUES (2, '2026-09-25', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-26', 'off', '');
INSERT INTO public.attendance VALUES (2, '2026-09-27', 'duty', '3');
INSERT INTO public.attendance VALUES (2, '2026-09-28', 'duty', '2');
INSERT INTO public.attendance VALUES (2, '2026-09-29', 'duty', '1');
INSERT INTO public.attendance VALUES (2, '2026-09-30', 'duty', '4');
INSERT INTO public.audit_entries VALUES (1, 1, 'Became the first admin', 'admin', '/users/1', 'page', '127.0.0.1', '2026-12-25 16:47:16.223974+00');
INSERT INTO public.audit_entries VALUES (2, 1, 'Signed in', '', '', 'page', '127.0.0.1', '2026-12-25 16:47:16.223974+00');
INSERT INTO public.audit_entries VALUES (3, 1, 'Made an API token', 'Synthetic client', '/users/1', 'page', '127.0.0.1', '2026-12-25 16:47:17.817111+00');
INSERT INTO public.audit_entries VALUES (4, 1, 'Added a railway', 'Synthetic Railway', '/railways/1', 'page', '127.0.0.1', '2026-12-25 16:47:19.644621+00');
INSERT INTO public.audit_entries VALUES (5, 1, 'Changed a railway’s tables', 'Synthetic Railway: stations, depots, transfers', '/railways/1', 'page', '127.0.0.1', '2026-12-25 16:47:20.812872+00');
INSERT INTO public.audit_entries VALUES (6, 1, 'Changed labour rules', 'Synthetic Railway: Synthetic reason', '/railways/1/rules/versions/1', 'page', '127.0.0.1', '2026-12-25 16:47:22.410979+00');
INSERT INTO public.audit_entries VALUES (7, 1, 'Added a basic plan', 'Synthetic Railway: Drivers', '/basic-plans/1', 'page', '127.0.0.1', '2026-12-25 16:47:22.960286+00');
INSERT INTO public.audit_entries VALUES (8, 1, 'Added a roster', 'Synthetic Railway / Biwano', '/rosters/1', 'page', '127.0.0.1', '2026-12-25 16:47:23.301321+00');
INSERT INTO public.audit_entries VALUES (9, 1, 'Uploaded a roster’s tables', 'Synthetic Railway / Biwano / roster.csv, crew_members.csv', '/rosters/1', 'page', '127.0.0.1', '2026-12-25 16:47:23.758114+00');
INSERT INTO public.audit_entries VALUES (10, 1, 'Rolled out an attendance table', 'Synthetic Railway / Biwano / 2026-09', '/rosters/1', 'page', '127.0.0.1', '2026-12-25 16:47:24.024725+00');
INSERT INTO public.audit_entries VALUES (11, 1, 'Opened an incident', 'Synthetic Railway: Typhoon', '/incidents/1', 'page', '127.0.0.1', '2026-12-25 16:47:24.177774+00');
INSERT INTO public.audit_entries VALUES (12, 1, 'Added a phase', 'Typhoon: Phase 1', '/phases/1', 'page', '127.0.0.1', '2026-12-25 16:47:24.31153+00');
INSERT INTO public.audit_entries VALUES (13, 1, 'Added a phase', 'Typhoon: Phase 2', '/phases/2', 'page', '127.0.0.1', '2026-12-25 16:47:24.484148+00');
INSERT INTO public.audit_entries VALUES (14, 1, 'Added a timetable version', 'Phase 1 (1)', '/phases/1', 'page', '127.0.0.1', '2026-12-25 16:47:25.223869+00');
INSERT INTO public.audit_entries VALUES (15, 1, 'Uploaded a case', 'Synthetic locos', '/cases/1', 'page', '127.0.0.1', '2026-12-25 16:47:25.936036+00');
INSERT INTO public.audit_entries VALUES (16, 1, 'Uploaded a case', 'Synthetic pairings', '/cases/2', 'page', '127.0.0.1', '2026-12-25 16:47:26.477827+00');
INSERT INTO public.audit_entries VALUES (17, 1, 'Uploaded a case', 'Synthetic shunting', '/cases/3', 'page', '127.0.0.1', '2026-12-25 16:47:26.943782+00');
INSERT INTO public.audit_entries VALUES (18, 1, 'Entered a train’s delay', 'Synthetic locos: T1 +30', '/cases/1', 'page', '127.0.0.1', '2026-12-25 16:47:27.225353+00');
INSERT INTO public.audit_entries VALUES (19, 1, 'Started a run', 'Phase 1', '/runs/1', 'page', '127.0.0.1', '2026-12-25 16:47:27.454505+00');
INSERT INTO public.audit_entries VALUES (20, 1, 'Started a run', 'Synthetic locos', '/runs/2', 'page', '127.0.0.1', '2026-12-25 16:53:49.37143+00');
INSERT INTO public.audit_entries VALUES (21, 1, 'Started a run', 'Synthetic pairings', '/runs/3', 'page', '127.0.0.1', '2026-12-25 16:54:49.305713+00');
INSERT INTO public.audit_entries VALUES (22, 1, 'Started a run', 'Synthetic shunting', '/runs/4', 'page', '127.0.0.1', '2026-12-25 16:55:35.740549+00');
INSERT INTO public.audit_entries VALUES (23, 1, 'Started a run', 'Phase 1', '/runs/5', 'page', '127.0.0.1', '2026-12-25 16:56:22.503741+00');
INSERT INTO public.audit_entries VALUES (24, 1, 'Sent a plan for review', 'Phase 1 #1', '/plans/1/publish', 'page', '127.0.0.1', '2026-12-25 16:56:22.986888+00');
INSERT INTO public.audit_entries VALUES (25, 1, 'Gave a duty a verdict', 'Phase 1: 1', '/plans/1/review/duty?duty=1', 'page', '127.0.0.1', '2026-12-25 16:56:23.316054+00');
INSERT INTO public.audit_entries VALUES (26, 1, 'Wrote a comment', 'Phase 1: 1', '/plans/1', 'page', '127.0.0.1', '2026-12-25 16:56:23.405353+00');
INSERT INTO public.audit_entries VALUES (27, 1, 'Rated a plan', 'Phase 1', '/plans/1/review', 'page', '127.0.0.1', '2026-12-25 16:56:23.560644+00');
INSERT INTO public.audit_entries VALUES (28, 1, 'Approved a plan', 'Phase 1 #1: Biwano', '/plans/1/publish', 'page', '127.0.0.1', '2026-12-25 16:56:23.606049+00');
INSERT INTO public.audit_entries VALUES (29, 1, 'Published a plan', 'Phase 1 #1: Synthetic reason', '/plans/1/publish', 'page', '127.0.0.1', '2026-12-25 16:56:23.675617+00');
INSERT INTO public.audit_entries VALUES (30, 1, 'Started a run', 'Phase 1', '/runs/6', 'page', '127.0.0.1', '2026-12-25 16:56:23.811566+00');
INSERT INTO public.audit_entries VALUES (31, 1, 'Started a run', 'Synthetic locos', '/runs/7', 'page', '127.0.0.1', '2026-12-25 16:56:23.946793+00');
INSERT INTO public.audit_entries VALUES (32, 1, 'Started a run', 'Synthetic pairings', '/runs/8', 'page', '127.0.0.1', '2026-12-25 16:56:23.991514+00');
INSERT INTO public.audit_entries VALUES (33, 1, 'Started a run', 'Synthetic shunting', '/runs/9', 'page', '127.0.0.1', '2026-12-25 16:56:24.033211+00');
INSERT INTO public.audit_entries VALUES (34, 1, 'Uploaded a plan', 'Phase 1 · Synthetic plan', '/plans/5', 'page', '127.0.0.1', '2026-12-25 16:56:24.327676+00');
INSERT INTO public.audit_entries VALUES (35, 1, 'Edited a plan', 'Phase 1 · #5 v2 · 2', '/plans/6', 'page', '127.0.0.1', '2026-12-25 16:56:24.470192+00');
INSERT INTO public.audit_entries VALUES (36, 1, 'Drafted a closure', 'Phase 2', '/phases/2/closure/draft', 'page', '127.0.0.1', '2026-12-25 16:56:24.603682+00');
INSERT INTO public.audit_entries VALUES (37, 1, 'Uploaded a GTFS feed', 'feed.zip', '', 'page', '127.0.0.1', '2026-12-25 16:56:24.713251+00');
INSERT INTO public.basic_plans VALUES (1, 'Drivers', '2026-12-25 16:47:22.960286+00', NULL, 1, 'drivers', 'daily', '{"duties": {"rows": [["1", "Biwano", "day", "6:00", "14:00"], ["2", "Biwano", "day", "7:30", "16:30"], ["3", "Biwano", "day", "13:00", "21:00"], ["4", "Biwano", "overnight", "15:00", "9:00"]], "header": 1, "source": "basic_duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4, 5], "decimal_comma": false}, "timetable": {"rows": [["1M", "A", "", "5:40", "U1"], ["1M", "B", "6:20", "", "U1"], ["3M", "B", "", "6:30", "U1"], ["3M", "C", "7:00", "", "U1"], ["4M", "C", "", "7:10", "U1"], ["4M", "B", "7:40", "", "U1"], ["6M", "B", "", "8:00", "U1"], ["6M", "A", "8:40", "", "U1"], ["7M", "A", "", "8:55", "U1"], ["7M", "B", "9:35", "", "U1"], ["9M", "B", "", "12:30", "U1"], ["9M", "C", "13:00", "", "U1"], ["10M", "C", "", "13:10", "U1"], ["10M", "B", "13:40", "", "U1"], ["11M", "B", "", "18:00", "U1"], ["11M", "C", "18:30", "", "U1"], ["12M", "C", "", "18:40", "U1"], ["12M", "B", "19:10", "", "U1"], ["14M", "B", "", "21:40", "U1"], ["14M", "A", "22:20", "", "U1"], ["21D", "D", "", "10:00", "U2"], ["21D", "E", "10:25", "", "U2"], ["22D", "E", "", "10:35", "U2"], ["22D", "D", "11:00", "", "U2"], ["23D", "D", "", "13:00", "U2"], ["23D", "E", "13:25", "", "U2"], ["24D", "E", "", "13:35", "U2"], ["24D", "D", "14:00", "", "U2"]], "header": 1, "source": "timetable.csv", "columns": ["train", "station", "arrival", "departure", "working"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29], "decimal_comma": false}}', '{"legs": 0, "trips": 8, "trains": 14, "basic_duties": 4}', NULL);
INSERT INTO public.cases VALUES (1, 'Synthetic locos', 'locos', '{"locos": {"rows": [["A1", "A", "Mid", "2026-03-02 06:00", "2026-02-28 12:00", "no"], ["A2", "A", "South", "2026-03-02 06:00", "2026-03-01 20:00", "no"], ["B1", "B", "Mid", "2026-03-02 06:00", "2026-03-01 09:00", "yes"]], "header": 1, "source": "locos.csv", "columns": ["loco", "type", "station", "ready", "last_inspection", "reserve"], "numbers": [2, 3, 4], "decimal_comma": false}, "rules": {"rows": [["start", "2026-03-02 06:00"], ["period_hours", "12"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3], "decimal_comma": false}, "tasks": {"rows": [["T2", "2", "South", "2026-03-02 09:00", "Mid", "2026-03-02 11:00", "haul", "2", "", "A2", "1"], ["T4", "4", "Mid", "2026-03-02 10:00", "North", "2026-03-02 12:00", "haul", "1", "", "A2", "2"], ["T1", "1", "Mid", "2026-03-02 12:00", "South", "2026-03-02 14:00", "haul", "2", "A", "A1", "1"], ["L7", "7", "North", "2026-03-02 13:00", "Mid", "2026-03-02 15:00", "light", "", "", "", ""], ["L8", "8", "Mid", "2026-03-02 13:00", "North", "2026-03-02 15:00", "light", "", "", "", ""], ["T5", "5", "North", "2026-03-02 17:00", "Mid", "2026-03-02 19:00", "haul", "1", "", "A2", "3"], ["T6", "6", "South", "2026-03-02 19:00", "Mid", "2026-03-02 21:00", "haul", "1", "", "A1", "3"]], "header": 1, "source": "tasks.csv", "columns": ["task", "train", "from", "departure", "to", "arrival", "kind", "importance", "types", "loco", "order"], "numbers": [2, 3, 4, 5, 6, 7, 8], "decimal_comma": false}, "types": {"rows": [["A", "72"], ["B", "96"]], "header": 1, "source": "types.csv", "columns": ["type", "inspection_hours"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Mid", "120", "1"], ["South", "120", "1"]], "header": 1, "source": "depots.csv", "columns": ["station", "duration", "capacity"], "numbers": [2, 3], "decimal_comma": false}, "inspections": {"rows": [["A1", "2", "2026-03-02 14:30"], ["A1", "4", "2026-03-05 08:00"], ["A2", "4", "2026-03-04 08:00"]], "header": 1, "source": "inspections.csv", "columns": ["loco", "order", "begin"], "numbers": [2, 3, 4], "decimal_comma": false}}', '{"locos": 3, "tasks": 7, "depots": 2, "missing": 1}', '2026-12-25 16:47:25.936036+00', false, NULL, NULL, NULL, NULL, NULL, NULL, '[]', '{}', '', '7c3690ff89c7b6959d3abfb211601d5be57d47296e31c70fc61dfde71421b643', 1, NULL, 1, '');
INSERT INTO public.cases VALUES (2, 'Synthetic pairings', 'pairings', '{"crews": {"rows": [["Ana", "Alder", "", "", ""], ["Ben", "Alder", "1200", "", "10"], ["Cyd", "Alder", "1500", "", ""], ["Dee", "Cedar", "", "", ""], ["Eli", "Cedar", "", "200", ""]], "header": 1, "source": "crews.csv", "columns": ["crew", "depot", "crew_cost", "short_penalty", "pairing_cost"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "rules": {"rows": [["horizon_days", "2"], ["cyclic", "yes"], ["min_gap", "60"], ["max_pairing", "1050"], ["model", "transition"], ["transition_penalty", "1"], ["home_rest", "210"], ["min_workload", "420"], ["max_workload", "1200"], ["crew_cost", "1000"], ["short_penalty", "500"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], "decimal_comma": false}, "depots": {"rows": [["Alder"], ["Cedar"]], "header": 1, "source": "depots.csv", "columns": ["depot"], "numbers": [2, 3], "decimal_comma": false}, "trains": {"rows": [["101", "Alder", "5:00", "Birch", "8:00", "1", ""], ["103", "Alder", "5:30", "Birch", "8:30", "1", ""], ["105", "Alder", "16:00", "Birch", "19:00", "1", ""], ["102", "Birch", "9:30", "Alder", "12:30", "1", ""], ["104", "Birch", "20:00", "Alder", "23:00", "1", ""], ["106", "Birch", "20:30", "Alder", "23:30", "1", ""], ["201", "Cedar", "21:00", "Dogwood", "23:00", "2", ""], ["203", "Cedar", "22:30", "Dogwood", "24:30", "2", ""], ["202", "Dogwood", "2:00", "Cedar", "4:00", "1", "150"], ["007", "Alder", "12:00", "Elm", "14:00", "", ""]], "header": 1, "source": "trains.csv", "columns": ["train", "from", "departure", "to", "arrival", "days", "cost"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "decimal_comma": false}, "crew_costs": {"rows": [["Ana", "103", "50"], ["Dee", "202", "5"]], "header": 1, "source": "crew_costs.csv", "columns": ["crew", "train", "cost"], "numbers": [2, 3], "decimal_comma": false}}', '{"trips": 11, "depots": 2, "trains": 10, "listed_crews": 5}', '2026-12-25 16:47:26.477827+00', false, NULL, NULL, NULL, NULL, NULL, NULL, '[]', '{}', '', '7d1f709cd70bf0b609a23b11078b10047f4ca1cf57a5a29ee812d9d45678ed43', NULL, NULL, 1, '');
INSERT INTO public.cases VALUES (3, 'Synthetic shunting', 'shunting', '{"rules": {"rows": [["objective", "cost"], ["drivers", "6"], ["speed", "90"], ["max_work", "480"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3, 4, 5], "decimal_comma": false}, "tracks": {"rows": [["R1", "repair", "R1 near", "R1 far"], ["R2", "repair", "R2 near", "R2 far"], ["R3", "repair", "R3 near", "R3 far"], ["R4", "repair", "R4 near", "R4 far"], ["C1", "clean", "C1 near", "C1 far"], ["C2", "clean", "C2 near", "C2 far"], ["S1", "stabling", "S1 near", "S1 far"], ["S2", "stabling", "S2 near", "S2 far"], ["S3", "stabling", "S3 near", "S3 far"], ["S4", "stabling", "S4 near", "S4 far"], ["S5", "stabling", "S5 near", "S5 far"], ["S6", "stabling", "S6 near", "S6 far"], ["S7", "stabling", "S7 near", "S7 far"], ["S8", "stabling", "S8 near", "S8 far"], ["S9", "stabling", "S9 near", "S9 far"]], "header": 1, "source": "tracks.csv", "columns": ["track", "kind", "near", "far"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16], "decimal_comma": false}, "windows": {"rows": [["2026-03-02 16:00", "2026-03-02 17:00"], ["2026-03-03 00:00", "2026-03-03 01:00"]], "header": 1, "source": "windows.csv", "columns": ["opens", "closes"], "numbers": [2, 3], "decimal_comma": false}, "schedule": {"rows": [["EMU01", "S3", "2026-03-02 16:34", "2026-03-02 16:39"], ["EMU01", "C2", "2026-03-02 16:44", "2026-03-02 17:05"], ["EMU01", "R1", "2026-03-02 17:09", "2026-03-02 18:48"], ["EMU01", "S3", "2026-03-02 18:53", "2026-03-02 23:30"], ["EMU02", "S5", "2026-03-02 16:51", "2026-03-02 16:57"], ["EMU02", "R3", "2026-03-02 17:01", "2026-03-02 18:21"], ["EMU02", "C1", "2026-03-02 18:25", "2026-03-02 18:53"], ["EMU02", "S6", "2026-03-02 18:59", "2026-03-02 20:03"], ["EMU03", "S8", "2026-03-02 18:37", "2026-03-02 18:42"], ["EMU03", "R3", "2026-03-02 18:48", "2026-03-02 20:23"], ["EMU03", "C2", "2026-03-02 20:27", "2026-03-02 20:48"], ["EMU03", "S8", "2026-03-02 20:53", "2026-03-02 21:51"], ["EMU04", "S7", "2026-03-02 19:12", "2026-03-02 19:17"], ["EMU04", "C1", "2026-03-02 19:23", "2026-03-02 19:46"], ["EMU04", "R1", "2026-03-02 19:50", "2026-03-02 21:27"], ["EMU04", "S5", "2026-03-02 21:31", "2026-03-02 22:11"], ["EMU05", "S5", "2026-03-02 22:13", "2026-03-02 22:18"], ["EMU05", "C2", "2026-03-02 22:22", "2026-03-02 22:49"], ["EMU05", "R4", "2026-03-02 22:55", "2026-03-03 00:24"], ["EMU05", "S4", "2026-03-03 00:28", "2026-03-03 01:33"], ["EMU06", "S4", "2026-03-02 22:25", "2026-03-02 22:30"], ["EMU06", "R1", "2026-03-02 22:35", "2026-03-03 00:12"], ["EMU06", "C2", "2026-03-03 00:17", "2026-03-03 00:45"], ["EMU06", "S9", "2026-03-03 00:49", "2026-03-03 02:12"], ["EMU07", "S1", "2026-03-02 23:13", "2026-03-02 23:18"], ["EMU07", "R3", "2026-03-02 23:23", "2026-03-03 01:00"], ["EMU07", "C1", "2026-03-03 01:06", "2026-03-03 01:31"], ["EMU07", "S4", "2026-03-03 01:35", "2026-03-03 02:33"], ["EMU08", "S3", "2026-03-02 23:32", "2026-03-02 23:37"], ["EMU08", "R2", "2026-03-02 23:43", "2026-03-03 01:17"], ["EMU08", "C2", "2026-03-03 01:21", "2026-03-03 01:44"], ["EMU08", "S1", "2026-03-03 01:50", "2026-03-03 04:08"], ["EMU09", "S1", "2026-03-02 23:49", "2026-03-03 00:00"], ["EMU09", "C1", "2026-03-03 00:06", "2026-03-03 00:28"], ["EMU09", "R1", "2026-03-03 00:34", "2026-03-03 02:10"], ["EMU09", "S9", "2026-03-03 02:14", "2026-03-03 02:32"], ["EMU10", "S1", "2026-03-03 00:32", "2026-03-03 00:37"], ["EMU10", "R4", "2026-03-03 00:42", "2026-03-03 02:18"], ["EMU10", "C2", "2026-03-03 02:24", "2026-03-03 02:47"], ["EMU10", "S7", "2026-03-03 02:53", "2026-03-03 03:30"], ["EMU11", "S2", "2026-03-03 00:41", "2026-03-03 01:06"], ["EMU11", "R3", "2026-03-03 01:12", "2026-03-03 02:41"], ["EMU11", "C1", "2026-03-03 02:45", "2026-03-03 03:05"], ["EMU11", "S5", "2026-03-03 03:10", "2026-03-03 03:25"], ["EMU12", "S6", "2026-03-03 01:06", "2026-03-03 01:21"], ["EMU12", "R2", "2026-03-03 01:26", "2026-03-03 02:54"], ["EMU12", "C2", "2026-03-03 03:00", "2026-03-03 03:27"], ["EMU12", "S7", "2026-03-03 03:32", "2026-03-03 03:54"], ["EMU13", "S6", "2026-03-03 01:44", "2026-03-03 01:58"], ["EMU13", "C1", "2026-03-03 02:03", "2026-03-03 02:24"], ["EMU13", "R1", "2026-03-03 02:28", "2026-03-03 03:50"], ["EMU13", "S7", "2026-03-03 03:56", "2026-03-03 05:25"], ["EMU14", "S3", "2026-03-03 01:49", "2026-03-03 02:28"], ["EMU14", "R4", "2026-03-03 02:34", "2026-03-03 04:03"], ["EMU14", "C1", "2026-03-03 04:07", "2026-03-03 04:37"], ["EMU14", "S3", "2026-03-03 04:41", "2026-03-03 05:18"], ["EMU15", "S5", "2026-03-03 02:21", "2026-03-03 03:00"], ["EMU15", "R3", "2026-03-03 03:05", "2026-03-03 04:26"], ["EMU15", "C2", "2026-03-03 04:32", "2026-03-03 05:01"], ["EMU15", "S6", "2026-03-03 05:06", "2026-03-03 07:16"], ["EMU16", "S9", "2026-03-03 02:34", "2026-03-03 03:10"], ["EMU16", "C1", "2026-03-03 03:14", "2026-03-03 03:36"], ["EMU16", "R2", "2026-03-03 03:40", "2026-03-03 05:17"], ["EMU16", "S2", "2026-03-03 05:23", "2026-03-03 05:44"], ["EMU17", "S2", "2026-03-03 02:42", "2026-03-03 03:40"], ["EMU17", "C2", "2026-03-03 03:44", "2026-03-03 04:08"], ["EMU17", "R1", "2026-03-03 04:14", "2026-03-03 05:41"], ["EMU17", "S2", "2026-03-03 05:46", "2026-03-03 07:09"], ["EMU18", "S5", "2026-03-03 03:27", "2026-03-03 04:21"], ["EMU18", "R4", "2026-03-03 04:26", "2026-03-03 05:46"], ["EMU18", "C2", "2026-03-03 05:50", "2026-03-03 06:17"], ["EMU18", "S1", "2026-03-03 06:21", "2026-03-03 06:57"], ["EMU19", "S4", "2026-03-03 04:38", "2026-03-03 04:49"], ["EMU19", "R3", "2026-03-03 04:55", "2026-03-03 06:21"], ["EMU19", "C2", "2026-03-03 06:27", "2026-03-03 06:55"], ["EMU19", "S3", "2026-03-03 07:00", "2026-03-03 07:38"], ["EMU20", "S9", "2026-03-03 04:58", "2026-03-03 05:23"], ["EMU20", "C1", "2026-03-03 05:29", "2026-03-03 05:57"], ["EMU20", "R1", "2026-03-03 06:01", "2026-03-03 07:27"], ["EMU20", "S1", "2026-03-03 07:33", "2026-03-03 07:40"]], "header": 1, "source": "schedule.csv", "columns": ["train", "track", "arrive", "leave"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81], "decimal_comma": false}, "walkways": {"rows": [["R1 near", "R1 far", "245"], ["R1 near", "R2 near", "18"], ["R1 far", "R2 far", "21"], ["R2 near", "R2 far", "245"], ["R2 near", "R3 near", "18"], ["R2 far", "R3 far", "21"], ["R3 near", "R3 far", "245"], ["R3 near", "R4 near", "18"], ["R3 far", "R4 far", "21"], ["R4 near", "R4 far", "245"], ["R4 near", "C1 near", "70"], ["R4 far", "C1 far", "115"], ["C1 near", "C1 far", "220"], ["C1 near", "C2 near", "25"], ["C1 far", "C2 far", "28"], ["C2 near", "C2 far", "220"], ["C2 near", "S1 near", "70"], ["C2 far", "S1 far", "115"], ["S1 near", "S1 far", "230"], ["S1 near", "S2 near", "12"], ["S1 far", "S2 far", "15"], ["S2 near", "S2 far", "230"], ["S2 near", "S3 near", "12"], ["S2 far", "S3 far", "15"], ["S3 near", "S3 far", "230"], ["S3 near", "S4 near", "12"], ["S3 far", "S4 far", "15"], ["S4 near", "S4 far", "230"], ["S4 near", "S5 near", "12"], ["S4 far", "S5 far", "15"], ["S5 near", "S5 far", "230"], ["S5 near", "S6 near", "12"], ["S5 far", "S6 far", "15"], ["S6 near", "S6 far", "230"], ["S6 near", "S7 near", "12"], ["S6 far", "S7 far", "15"], ["S7 near", "S7 far", "230"], ["S7 near", "S8 near", "12"], ["S7 far", "S8 far", "15"], ["S8 near", "S8 far", "230"], ["S8 near", "S9 near", "12"], ["S8 far", "S9 far", "15"], ["S9 near", "S9 far", "230"], ["lounge", "R4 near", "130"], ["lounge", "R4 far", "290"]], "header": 1, "source": "walkways.csv", "columns": ["from", "to", "metres"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46], "decimal_comma": false}}', '{"tasks": 80, "trains": 20, "available": 6}', '2026-12-25 16:47:26.943782+00', false, NULL, NULL, NULL, NULL, NULL, NULL, '[]', '{}', '', 'adaf607a2626073474fae8a94a6b2bb1415c12b200d29bfa4a9c05d6c3ce4aaf', NULL, NULL, 1, '');
INSERT INTO public.cases VALUES (4, 'Synthetic locos', 'locos', '{"locos": {"rows": [["A1", "A", "Mid", "2026-03-02 06:00", "2026-02-28 12:00", "no"], ["A2", "A", "South", "2026-03-02 06:00", "2026-03-01 20:00", "no"], ["B1", "B", "Mid", "2026-03-02 06:00", "2026-03-01 09:00", "yes"]], "header": 1, "source": "locos.csv", "columns": ["loco", "type", "station", "ready", "last_inspection", "reserve"], "numbers": [2, 3, 4], "decimal_comma": false}, "rules": {"rows": [["start", "2026-03-02 06:00"], ["period_hours", "12"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3], "decimal_comma": false}, "tasks": {"rows": [["T2", "2", "South", "2026-03-02 09:00", "Mid", "2026-03-02 11:00", "haul", "2", "", "A2", "1", ""], ["T4", "4", "Mid", "2026-03-02 10:00", "North", "2026-03-02 12:00", "haul", "1", "", "A2", "2", ""], ["T1", "1", "Mid", "2026-03-02 12:30", "South", "2026-03-02 14:30", "haul", "2", "A", "A1", "1", "30"], ["L7", "7", "North", "2026-03-02 13:00", "Mid", "2026-03-02 15:00", "light", "", "", "", "", ""], ["L8", "8", "Mid", "2026-03-02 13:00", "North", "2026-03-02 15:00", "light", "", "", "", "", ""], ["T5", "5", "North", "2026-03-02 17:00", "Mid", "2026-03-02 19:00", "haul", "1", "", "A2", "3", ""], ["T6", "6", "South", "2026-03-02 19:00", "Mid", "2026-03-02 21:00", "haul", "1", "", "A1", "3", ""]], "header": 1, "source": "tasks.csv", "columns": ["task", "train", "from", "departure", "to", "arrival", "kind", "importance", "types", "loco", "order", "entered_delay"], "numbers": [2, 3, 4, 5, 6, 7, 8], "decimal_comma": false}, "types": {"rows": [["A", "72"], ["B", "96"]], "header": 1, "source": "types.csv", "columns": ["type", "inspection_hours"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Mid", "120", "1"], ["South", "120", "1"]], "header": 1, "source": "depots.csv", "columns": ["station", "duration", "capacity"], "numbers": [2, 3], "decimal_comma": false}, "inspections": {"rows": [["A1", "2", "2026-03-02 14:30"], ["A1", "4", "2026-03-05 08:00"], ["A2", "4", "2026-03-04 08:00"]], "header": 1, "source": "inspections.csv", "columns": ["loco", "order", "begin"], "numbers": [2, 3, 4], "decimal_comma": false}}', '{"locos": 3, "tasks": 7, "depots": 2, "missing": 1}', '2026-12-25 16:47:27.225353+00', false, NULL, NULL, NULL, NULL, NULL, NULL, '[]', '{}', '', '4898d3b8d5941cc21a89b3ac40077fd7f99b99da18141d0d1900d906d1baef7d', 1, 1, 2, 'T1 +30');
INSERT INTO public.cases VALUES (5, 'Phase 1', 'crew', '{"rules": {"rows": [["pull_out", "15", ""], ["pull_in", "10", ""]], "header": 1, "source": "rules.csv", "columns": ["rule", "value", "depot"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Biwano", "B"]], "header": 1, "source": "depots.csv", "columns": ["depot", "station"], "numbers": [2], "decimal_comma": false}, "days_off": {"rows": [["1", "3"], ["4", "1"]], "header": 1, "source": "days_off.csv", "columns": ["duty", "days"], "numbers": [2, 3], "decimal_comma": false}, "stations": {"rows": [["A", "no", "yes", "yes", "Akane", "Main", "0"], ["B", "yes", "yes", "yes", "Biwano", "Main", "30"], ["C", "no", "no", "no", "Chidori", "Main", "55"], ["D", "no", "yes", "no", "Daimon", "Main", "70"], ["E", "no", "no", "no", "Enoki", "Main", "90"]], "header": 1, "source": "stations.csv", "columns": ["station", "relief", "rest", "sleep", "name", "line", "km"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "timetable": {"rows": [["1M", "A", "", "5:40", "U1"], ["1M", "B", "6:20", "", "U1"], ["3M", "B", "", "6:30", "U1"], ["3M", "C", "7:00", "", "U1"], ["4M", "C", "", "7:10", "U1"], ["4M", "B", "7:40", "", "U1"], ["6M", "B", "", "8:00", "U1"], ["6M", "A", "8:40", "", "U1"], ["7M", "A", "", "8:55", "U1"], ["7M", "B", "9:35", "", "U1"], ["9M", "B", "", "12:30", "U1"], ["9M", "C", "13:00", "", "U1"], ["10M", "C", "", "13:10", "U1"], ["10M", "B", "13:40", "", "U1"], ["11M", "B", "", "18:00", "U1"], ["11M", "C", "18:30", "", "U1"], ["12M", "C", "", "18:40", "U1"], ["12M", "B", "19:10", "", "U1"], ["14M", "B", "", "21:40", "U1"], ["14M", "A", "22:20", "", "U1"], ["21D", "D", "", "10:00", "U2"], ["21D", "E", "10:25", "", "U2"], ["22D", "E", "", "10:35", "U2"], ["22D", "D", "11:00", "", "U2"], ["23D", "D", "", "13:00", "U2"], ["23D", "E", "13:25", "", "U2"], ["24D", "E", "", "13:35", "U2"], ["24D", "D", "14:00", "", "U2"]], "header": 1, "source": "timetable.csv", "columns": ["train", "station", "arrival", "departure", "working"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29], "decimal_comma": false}, "transfers": {"rows": [["B", "D", "taxi", "50"]], "header": 1, "source": "transfers.csv", "columns": ["from", "to", "mode", "minutes"], "numbers": [2], "decimal_comma": false}, "successions": {"rows": [["1", "4", "1", "", "", ""], ["2", "1", "1", "", "", ""], ["3", "2", "1", "", "", ""], ["3", "2", "1", "", "7:30", ""], ["3", "2", "1", "21:00", "", ""], ["4", "3", "3", "", "", ""], ["4", "3", "3", "", "13:00", ""], ["4", "3", "3", "9:00", "", ""]], "header": 1, "source": "successions.csv", "columns": ["duty", "next", "days", "clock_out", "clock_in", "moved_to"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9], "decimal_comma": false}, "basic_duties": {"rows": [["1", "Biwano", "day", "6:00", "14:00"], ["2", "Biwano", "day", "7:30", "16:30"], ["3", "Biwano", "day", "13:00", "21:00"], ["4", "Biwano", "overnight", "15:00", "9:00"]], "header": 1, "source": "basic_duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4, 5], "decimal_comma": false}}', '{"trips": 8, "trains": 14, "basic_duties": 4}', '2026-12-25 16:47:27.454505+00', false, NULL, 1, 1, 1, 1, 1, '[]', '{}', '', '5fc3341985ba74d87177995dcf1423c157451927811c562c2b21fa9a1296cb43', NULL, NULL, 1, '');
INSERT INTO public.closure_drafts VALUES (2, '[["D", "E"]]', '[]', '{}', '[]', '[]', '[]', NULL);
INSERT INTO public.comment_threads VALUES (1, 1, 'duty', '1', '23f0a4e97ec4e115', '', '', NULL, NULL);
INSERT INTO public.comments VALUES (1, 1, 'Synthetic comment', 'cd6130b39d3f3a90f445c8289f5b5b40', 1, '2026-12-25 16:56:23.405353+00');
INSERT INTO public.crew_members VALUES (1, 1, '101', '架空 一郎', '', 1);
INSERT INTO public.crew_members VALUES (2, 1, '102', 'Synthetic Two', '', 2);
INSERT INTO public.duty_verdicts VALUES (1, 1, '1', '23f0a4e97ec4e115', 'concern', 'short_meal', 'Synthetic note: 休憩が短い', 1, '2026-12-25 16:56:23.316054+00');
INSERT INTO public.edit_marks VALUES ('railway 1 stations', 1, 1, '2026-12-25 16:47:21.165385+00');
INSERT INTO public.edit_marks VALUES ('railway 1 depots', 1, 1, '2026-12-25 16:47:21.195726+00');
INSERT INTO public.edit_marks VALUES ('railway 1 transfers', 1, 1, '2026-12-25 16:47:21.224547+00');
INSERT INTO public.edit_marks VALUES ('roster 1 cycle', 1, 1, '2026-12-25 16:47:23.939843+00');
INSERT INTO public.edit_marks VALUES ('roster 1 members', 1, 1, '2026-12-25 16:47:23.952684+00');
INSERT INTO public.edit_marks VALUES ('phase 2 closure', 1, 1, '2026-12-25 16:56:24.66991+00');
INSERT INTO public.gtfs_feeds VALUES (1, 'feed.zip', '\x504b03041400000008000c87995dd85b0559360000003d0000000a000000726f757465732e7478742bca2f2d498dcf4cd129023372f2f3d2e3f3127353a1fc92ca8254ae209de0cabc928cd492cc6485e4fcc4e212859cccbc541d232e00504b03041400000008000c87995d52f40c19370000004b0000000900000073746f70732e7478742b2ec92f88cf4cd12906d17989b9a910564e620994919fc7e5a8e3989d9897aa636caa67a0630822b99c749c32cb13f3f2416286503100504b03041400000008000c87995d72fb0b58300000002e0000001200000063616c656e6461725f64617465732e7478742b4e2d2acb4c4e8dcf4cd149492c49d549ad484e2d28c9cccf8b2fa92c48e54a49acd43132303233303630d231e40200504b03041400000008000c87995dbc09981228000000300000000900000074726970732e7478742bca2f2d498dcf4cd1294e2d2acb4c06334b8a320b803457904e4a62a54e69019491925f9ec70500504b03041400000008000c87995d54685d8160000000a20000000e00000073746f705f74696d65732e747874458c310e80200c4577ced28132a99b5ec410e940a28805f4fa12a43169d2f7f3fa9bd9c7d53bb0ccfeb6fb9afd41e0285ace85e98b299feda6ed4457a1b0912a11f430695de78719b00b14f1c10246b9f309a047e9082cb5230a45617f67d40b504b010214031400000008000c87995dd85b0559360000003d0000000a0000000000000000000000800100000000726f757465732e747874504b010214031400000008000c87995d52f40c19370000004b00000009000000000000000000000080015e00000073746f70732e747874504b010214031400000008000c87995d72fb0b58300000002e0000001200000000000000000000008001bc00000063616c656e6461725f64617465732e747874504b010214031400000008000c87995dbc099812280000003000000009000000000000000000000080011c01000074726970732e747874504b010214031400000008000c87995d54685d8160000000a20000000e000000000000000000000080016b01000073746f705f74696d65732e747874504b0506000000000500050022010000f70100000000', '2026-12-25 16:56:24.713251+00');
INSERT INTO public.incidents VALUES (1, 'Typhoon', '2026-12-25 16:47:24.177774+00', NULL, 1);
INSERT INTO public.phases VALUES (1, 'Phase 1', '2026-12-25 16:47:24.31153+00', NULL, 1, 1, '2026-09-07', '2026-09-13', '[]', '{}', '', '{}');
INSERT INTO public.phases VALUES (2, 'Phase 2', '2026-12-25 16:47:24.484148+00', NULL, 1, 1, '2026-09-14', '2026-09-20', '[]', '{}', '', '{}');
INSERT INTO public.plan_ratings VALUES (1, 1, 4, 3, 5, 1, '2026-12-25 16:56:23.560644+00');
INSERT INTO public.plans VALUES (1, 5, 1, '', '{"legs": {"rows": [["1", "1", "drive", "3M", "B", "C", "6:30", "7:00"], ["1", "1", "drive", "4M", "C", "B", "7:10", "7:40"], ["1", "1", "drive", "6M", "B", "A", "8:00", "8:40"], ["1", "1", "drive", "7M", "A", "B", "8:55", "9:35"], ["1", "1", "drive", "9M", "B", "C", "12:30", "13:00"], ["1", "1", "drive", "10M", "C", "B", "13:10", "13:40"], ["2", "1", "transfer", "taxi", "B", "D", "8:40", "9:30"], ["2", "1", "drive", "21D", "D", "E", "10:00", "10:25"], ["2", "1", "drive", "22D", "E", "D", "10:35", "11:00"], ["2", "1", "drive", "23D", "D", "E", "13:00", "13:25"], ["2", "1", "drive", "24D", "E", "D", "13:35", "14:00"], ["2", "1", "transfer", "taxi", "D", "B", "14:20", "15:10"], ["4", "1", "drive", "11M", "B", "C", "18:00", "18:30"], ["4", "1", "drive", "12M", "C", "B", "18:40", "19:10"], ["4", "1", "drive", "14M", "B", "A", "21:40", "22:20"], ["4", "2", "drive", "1M", "A", "B", "5:40", "6:20"]], "header": 1, "source": "legs.csv", "columns": ["duty", "day", "activity", "train", "from", "to", "start", "end"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17], "decimal_comma": false}, "duties": {"rows": [["1", "Biwano", "day", "6:10", "13:55"], ["2", "Biwano", "day", "8:20", "15:25"], ["4", "Biwano", "overnight", "17:40", "6:35"]], "header": 1, "source": "duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4], "decimal_comma": false}, "uncovered": {"rows": [], "header": 1, "source": "uncovered.csv", "columns": ["train", "from", "to", "start", "end", "reason", "advice"], "numbers": [], "decimal_comma": false}}', '{"cost": 4.6, "lower_bound": 4.6, "seconds": 0.62, "trips": 8, "duties": 3, "working_days": 4, "rides": 0, "transfers": 2, "uncovered": 0, "rides_on_uncovered": 0, "labour_mean_minutes": 205.0, "labour_sd_minutes": 83.4, "suspended": 1, "early_clock_ins": 1}', '[]', '[]', '2026-12-25 16:53:49.171706+00', '[]', NULL, NULL, NULL, 1, '{}');
INSERT INTO public.plans VALUES (2, 4, 2, '', '{"sequences": {"rows": [["A1", "1", "task", "T1", ""], ["A1", "2", "inspection", "", "2026-03-02 14:30"], ["A1", "3", "task", "T6", ""], ["A2", "1", "task", "T2", ""], ["A2", "2", "task", "L8", ""], ["A2", "3", "task", "T5", ""], ["B1", "1", "task", "T4", ""], ["B1", "2", "task", "L7", ""], ["B1", "3", "task", "standby:B1", ""]], "header": 1, "source": "sequences.csv", "columns": ["loco", "order", "kind", "task", "begin"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10], "decimal_comma": false}, "uncovered": {"rows": [], "header": 1, "source": "uncovered.csv", "columns": ["task", "reason"], "numbers": [], "decimal_comma": false}}', '{"cost": 740, "uncovered": 0, "uncovered_importance": 0, "locos_changed": 2, "changes": 4, "tight_changes": 1, "other_types": 1, "extra_inspections": 0, "other_locos": 0, "lower_bound": 740, "importance_bound": 0, "period_hours": 12, "seconds": 0.31}', '[]', '[]', '2026-12-25 16:54:49.127049+00', '[]', NULL, NULL, NULL, 1, '{}');
INSERT INTO public.plans VALUES (3, 2, 3, '', '{"pairings": {"rows": [["P101-1", "1", "101", "1", "worked"], ["P101-1", "2", "102", "1", "worked"], ["P103-1", "1", "103", "1", "worked"], ["P103-1", "2", "104", "1", "worked"], ["P105-1", "1", "105", "1", "worked"], ["P105-1", "2", "106", "1", "worked"], ["P201-2", "1", "201", "2", "worked"], ["P201-2", "2", "202", "1", "worked"], ["P203-2", "1", "203", "2", "worked"], ["P203-2", "2", "202", "1", "transition"]], "header": 1, "source": "pairings.csv", "columns": ["pairing", "seq", "train", "day", "role"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "decimal_comma": false}, "uncovered": {"rows": [["007", "1", "No later train takes a crew from Elm back to a depot."], ["007", "2", "No later train takes a crew from Elm back to a depot."]], "header": 1, "source": "uncovered.csv", "columns": ["train", "day", "reason"], "numbers": [2, 3], "decimal_comma": false}, "assignments": {"rows": [["P101-1", "Ana"], ["P103-1", "Ben"], ["P105-1", "Ana"], ["P201-2", "Dee"], ["P203-2", "Eli"]], "header": 1, "source": "assignments.csv", "columns": ["pairing", "crew"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}}', '{"cost": 2910.0, "cost_before_penalty": 2760.0, "pairings": 5, "transitions": 1, "repeated_trips": 1, "pairings_with_repeated_trips": 2, "uncovered": 2, "assignment_cost": 4415.0, "crews": 4, "short_crews": 1, "unassigned": 0, "lower_bound": 2910.0, "crews_lower_bound": 4, "assignment_lower_bound": 4415.0, "seconds": 0.2}', '[]', '[]', '2026-12-25 16:55:35.580186+00', '[]', NULL, NULL, NULL, 1, '{}');
INSERT INTO public.plans VALUES (4, 3, 4, '', '{"duties": {"rows": [["", "1", "2026-03-02 16:35", "2026-03-02 22:54"], ["", "2", "2026-03-02 16:41", "2026-03-03 00:35"], ["", "3", "2026-03-03 00:03", "2026-03-03 07:00"], ["", "4", "2026-03-03 00:14", "2026-03-03 04:12"], ["", "5", "2026-03-03 00:25", "2026-03-03 07:39"], ["", "6", "2026-03-03 01:00", "2026-03-03 06:02"]], "header": 1, "source": "duties.csv", "columns": ["point", "driver", "sign_in", "sign_out"], "numbers": [2, 3, 4, 5, 6, 7], "decimal_comma": false}, "staffing": {"rows": [["0", "0", "80", "8504.04", "8504.04"], ["1", "1", "53", "6234.46", "6234.46"], ["2", "2", "36", "4800.24", "4800.24"], ["3", "3", "18", "3377.56", "3377.56"], ["4", "4", "10", "2732.66", "2732.66"], ["5", "5", "5", "2376.94", "2376.94"], ["6", "6", "1", "2072.96", "2072.96"], ["7", "7", "0", "2038.44", "2038.44"]], "header": 1, "source": "staffing.csv", "columns": ["available", "used", "cancelled", "cost", "lower_bound"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9], "decimal_comma": false}, "cancelled": {"rows": [["EMU01-4", "Every driver is on duty, and making room for it would save nothing."]], "header": 1, "source": "cancelled.csv", "columns": ["task", "reason"], "numbers": [2], "decimal_comma": false}, "assignments": {"rows": [["", "1", "EMU01-1", "no"], ["", "1", "EMU02-1", "yes"], ["", "1", "EMU01-3", "no"], ["", "1", "EMU02-3", "yes"], ["", "1", "EMU04-2", "yes"], ["", "1", "EMU03-2", "yes"], ["", "1", "EMU03-4", "yes"], ["", "1", "EMU04-4", "yes"], ["", "1", "EMU05-2", "yes"], ["", "2", "EMU01-2", "no"], ["", "2", "EMU02-2", "yes"], ["", "2", "EMU03-1", "yes"], ["", "2", "EMU02-4", "no"], ["", "2", "EMU04-1", "yes"], ["", "2", "EMU04-3", "yes"], ["", "2", "EMU03-3", "yes"], ["", "2", "EMU05-1", "yes"], ["", "2", "EMU06-1", "no"], ["", "2", "EMU05-3", "yes"], ["", "2", "EMU07-1", "yes"], ["", "2", "EMU08-1", "yes"], ["", "2", "EMU09-1", "yes"], ["", "2", "EMU06-2", "no"], ["", "2", "EMU05-4", "no"], ["", "3", "EMU09-2", "no"], ["", "3", "EMU10-1", "no"], ["", "3", "EMU07-3", "yes"], ["", "3", "EMU10-3", "yes"], ["", "3", "EMU12-2", "no"], ["", "3", "EMU11-4", "no"], ["", "3", "EMU17-3", "yes"], ["", "3", "EMU18-1", "no"], ["", "3", "EMU15-3", "no"], ["", "3", "EMU18-2", "yes"], ["", "3", "EMU20-3", "no"], ["", "3", "EMU18-4", "yes"], ["", "3", "EMU19-3", "no"], ["", "4", "EMU06-3", "no"], ["", "4", "EMU11-1", "yes"], ["", "4", "EMU08-2", "no"], ["", "4", "EMU10-2", "yes"], ["", "4", "EMU14-1", "no"], ["", "4", "EMU10-4", "yes"], ["", "4", "EMU15-1", "no"], ["", "4", "EMU16-2", "yes"], ["", "4", "EMU17-1", "no"], ["", "4", "EMU13-4", "no"], ["", "4", "EMU14-2", "no"], ["", "5", "EMU09-3", "no"], ["", "5", "EMU06-4", "yes"], ["", "5", "EMU07-2", "yes"], ["", "5", "EMU12-1", "yes"], ["", "5", "EMU07-4", "no"], ["", "5", "EMU08-4", "no"], ["", "5", "EMU13-1", "no"], ["", "5", "EMU09-4", "no"], ["", "5", "EMU13-3", "no"], ["", "5", "EMU11-3", "yes"], ["", "5", "EMU16-1", "no"], ["", "5", "EMU12-4", "yes"], ["", "5", "EMU17-2", "yes"], ["", "5", "EMU15-2", "yes"], ["", "5", "EMU14-4", "no"], ["", "5", "EMU19-1", "no"], ["", "5", "EMU15-4", "no"], ["", "5", "EMU20-1", "yes"], ["", "5", "EMU17-4", "yes"], ["", "5", "EMU18-3", "no"], ["", "5", "EMU19-2", "no"], ["", "5", "EMU19-4", "yes"], ["", "5", "EMU20-4", "yes"], ["", "6", "EMU08-3", "yes"], ["", "6", "EMU13-2", "yes"], ["", "6", "EMU11-2", "yes"], ["", "6", "EMU12-3", "yes"], ["", "6", "EMU16-3", "yes"], ["", "6", "EMU14-3", "yes"], ["", "6", "EMU16-4", "yes"], ["", "6", "EMU20-2", "no"]], "header": 1, "source": "assignments.csv", "columns": ["point", "driver", "task", "lounge"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80], "decimal_comma": false}}', '{"cost": 2072.96, "drivers_used": 6, "cancelled": 1, "walking_metres": 42135, "imbalance": 16577.5, "lower_bound": 2072.96, "seconds": 0.33}', '["More drivers than 7 would not lower the cost."]', '[]', '2026-12-25 16:56:22.303782+00', '[]', NULL, NULL, NULL, 1, '{}');
INSERT INTO public.plans VALUES (5, 5, NULL, 'Synthetic plan', '{"legs": {"rows": [["1", "1", "drive", "3M", "B", "C", "6:30", "7:00"], ["1", "1", "drive", "4M", "C", "B", "7:10", "7:40"], ["1", "1", "drive", "6M", "B", "A", "8:00", "8:40"], ["1", "1", "drive", "7M", "A", "B", "8:55", "9:35"], ["1", "1", "drive", "9M", "B", "C", "12:30", "13:00"], ["1", "1", "drive", "10M", "C", "B", "13:10", "13:40"], ["2", "1", "transfer", "taxi", "B", "D", "8:40", "9:30"], ["2", "1", "drive", "21D", "D", "E", "10:00", "10:25"], ["2", "1", "drive", "22D", "E", "D", "10:35", "11:00"], ["2", "1", "drive", "23D", "D", "E", "13:00", "13:25"], ["2", "1", "drive", "24D", "E", "D", "13:35", "14:00"], ["2", "1", "transfer", "taxi", "D", "B", "14:20", "15:10"], ["4", "1", "drive", "11M", "B", "C", "18:00", "18:30"], ["4", "1", "drive", "12M", "C", "B", "18:40", "19:10"], ["4", "1", "drive", "14M", "B", "A", "21:40", "22:20"], ["4", "2", "drive", "1M", "A", "B", "5:40", "6:20"]], "header": 1, "source": "legs.csv", "columns": ["duty", "day", "activity", "train", "from", "to", "start", "end"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17], "decimal_comma": false}, "duties": {"rows": [["1", "Biwano", "day", "6:10", "13:55"], ["2", "Biwano", "day", "8:20", "15:25"], ["4", "Biwano", "overnight", "17:40", "6:35"]], "header": 1, "source": "duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4], "decimal_comma": false}, "uncovered": {"rows": [], "header": 1, "source": "uncovered.csv", "columns": ["train", "from", "to", "start", "end", "reason", "advice"], "numbers": [], "decimal_comma": false}}', '{"cost": 4.6, "lower_bound": null, "seconds": 0.0, "trips": 8, "duties": 3, "working_days": 4, "rides": 0, "transfers": 2, "uncovered": 0, "rides_on_uncovered": 0, "labour_mean_minutes": 205.0, "labour_sd_minutes": 83.4, "suspended": 1, "early_clock_ins": 1}', '[]', '[]', '2026-12-25 16:56:24.327676+00', '[]', 1, NULL, NULL, 1, '{}');
INSERT INTO public.plans VALUES (6, 5, NULL, 'Synthetic plan', '{"legs": {"rows": [["1", "1", "drive", "3M", "B", "C", "6:30", "7:00"], ["1", "1", "drive", "4M", "C", "B", "7:10", "7:40"], ["1", "1", "drive", "6M", "B", "A", "8:00", "8:40"], ["1", "1", "drive", "7M", "A", "B", "8:55", "9:35"], ["1", "1", "drive", "9M", "B", "C", "12:30", "13:00"], ["1", "1", "drive", "10M", "C", "B", "13:10", "13:40"], ["4", "1", "drive", "11M", "B", "C", "18:00", "18:30"], ["4", "1", "drive", "12M", "C", "B", "18:40", "19:10"], ["4", "1", "drive", "14M", "B", "A", "21:40", "22:20"], ["4", "2", "drive", "1M", "A", "B", "5:40", "6:20"]], "header": 1, "source": "legs.csv", "columns": ["duty", "day", "activity", "train", "from", "to", "start", "end"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "decimal_comma": false}, "duties": {"rows": [["1", "Biwano", "day", "6:10", "13:55"], ["4", "Biwano", "overnight", "17:40", "6:35"]], "header": 1, "source": "duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3], "decimal_comma": false}, "uncovered": {"rows": [["21D", "D", "D", "10:00", "11:00", "It was taken off its duty by hand.", ""], ["23D", "D", "D", "13:00", "14:00", "It was taken off its duty by hand.", ""]], "header": 1, "source": "uncovered.csv", "columns": ["train", "from", "to", "start", "end", "reason", "advice"], "numbers": [2, 3], "decimal_comma": false}}', '{"cost": 203.0, "lower_bound": null, "seconds": 0.0, "trips": 8, "duties": 2, "working_days": 3, "rides": 0, "transfers": 0, "uncovered": 2, "rides_on_uncovered": 0, "labour_mean_minutes": 171.7, "labour_sd_minutes": 69.5, "suspended": 2, "early_clock_ins": 1}', '[]', '[]', '2026-12-25 16:56:24.470192+00', '[]', 1, 5, 5, 2, '{"kind": "suspend", "undo": 5, "source": "2"}');
INSERT INTO public.procrastinate_events VALUES (9, 5, 'deferred', '2026-12-25 16:56:22.503741+00');
INSERT INTO public.procrastinate_events VALUES (10, 5, 'started', '2026-12-25 16:56:22.696613+00');
INSERT INTO public.procrastinate_events VALUES (11, 6, 'deferred', '2026-12-25 16:56:23.811566+00');
INSERT INTO public.procrastinate_events VALUES (12, 7, 'deferred', '2026-12-25 16:56:23.946793+00');
INSERT INTO public.procrastinate_events VALUES (13, 8, 'deferred', '2026-12-25 16:56:23.991514+00');
INSERT INTO public.procrastinate_events VALUES (14, 9, 'deferred', '2026-12-25 16:56:24.033211+00');
INSERT INTO public.procrastinate_jobs VALUES (5, 'default', 'solve_run', 0, NULL, NULL, '{}', 'doing', NULL, 0, false, 1);
INSERT INTO public.procrastinate_jobs VALUES (6, 'default', 'solve_run', 0, NULL, NULL, '{}', 'todo', NULL, 0, false, NULL);
INSERT INTO public.procrastinate_jobs VALUES (7, 'default', 'solve_run', 0, NULL, NULL, '{}', 'todo', NULL, 0, false, NULL);
INSERT INTO public.procrastinate_jobs VALUES (8, 'default', 'solve_run', 0, NULL, NULL, '{}', 'todo', NULL, 0, false, NULL);
INSERT INTO public.procrastinate_jobs VALUES (9, 'default', 'solve_run', 0, NULL, NULL, '{}', 'todo', NULL, 0, false, NULL);
INSERT INTO public.procrastinate_workers OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-25 16:56:21.10566+00');
INSERT INTO public.publications VALUES (1, 1, 1, 1, 'Synthetic reason', '[]', '{"dates": ["2026-09-07", "2026-09-13"], "names": ["Synthetic Railway", "Typhoon", "Phase 1"], "schedules": [{"days": [{"day": "2026-09-07", "old": {"clock_in": 46800, "clock_out": 75600}, "duty": "3", "doing": "suspended"}, {"day": "2026-09-08", "new": {"clock_in": 30000, "clock_out": 55500}, "old": {"clock_in": 27000, "clock_out": 59400}, "duty": "2", "doing": "duty"}, {"day": "2026-09-09", "new": {"clock_in": 22200, "clock_out": 50100}, "old": {"clock_in": 21600, "clock_out": 50400}, "duty": "1", "doing": "duty"}, {"day": "2026-09-10", "new": {"clock_in": 63600}, "old": {"clock_in": 54000}, "duty": "4", "doing": "duty", "sleep": "Akane"}, {"day": "2026-09-11", "new": {"clock_out": 23700}, "old": {"clock_out": 32400}, "duty": "4", "doing": "duty", "sleep": "Akane", "number": 2}, {"day": "2026-09-12", "doing": "off"}, {"day": "2026-09-13", "doing": "off"}], "name": "架空 一郎", "depot": "Biwano", "number": "101", "straddles": []}, {"days": [{"day": "2026-09-07", "new": {"clock_in": 30000, "clock_out": 55500}, "old": {"clock_in": 27000, "clock_out": 59400}, "duty": "2", "doing": "duty"}, {"day": "2026-09-08", "new": {"clock_in": 22200, "clock_out": 50100}, "old": {"clock_in": 21600, "clock_out": 50400}, "duty": "1", "doing": "duty"}, {"day": "2026-09-09", "new": {"clock_in": 63600}, "old": {"clock_in": 54000}, "duty": "4", "doing": "duty", "sleep": "Akane"}, {"day": "2026-09-10", "new": {"clock_out": 23700}, "old": {"clock_out": 32400}, "duty": "4", "doing": "duty", "sleep": "Akane", "number": 2}, {"day": "2026-09-11", "doing": "off"}, {"day": "2026-09-12", "doing": "off"}, {"day": "2026-09-13", "old": {"clock_in": 46800, "clock_out": 75600}, "duty": "3", "doing": "suspended"}], "name": "Synthetic Two", "depot": "Biwano", "number": "102", "straddles": []}]}', 1, '2026-12-25 16:56:23.675617+00', NULL);
INSERT INTO public.railways VALUES (1, 'Synthetic Railway', '2026-12-25 16:47:19.644621+00', NULL, false, '{"depots": {"rows": [["Biwano", "B"]], "header": 1, "source": "depots.csv", "columns": ["depot", "station"], "numbers": [2], "decimal_comma": false}, "stations": {"rows": [["A", "no", "yes", "yes", "Akane", "Main", "0"], ["B", "yes", "yes", "yes", "Biwano", "Main", "30"], ["C", "no", "no", "no", "Chidori", "Main", "55"], ["D", "no", "yes", "no", "Daimon", "Main", "70"], ["E", "no", "no", "no", "Enoki", "Main", "90"]], "header": 1, "source": "stations.csv", "columns": ["station", "relief", "rest", "sleep", "name", "line", "km"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "transfers": {"rows": [["B", "D", "taxi", "50"]], "header": 1, "source": "transfers.csv", "columns": ["from", "to", "mode", "minutes"], "numbers": [2], "decimal_comma": false}}');
INSERT INTO public.review_requests VALUES (1, '["Biwano"]', 1, '2026-12-25 16:56:22.986888+00');
INSERT INTO public.rosters VALUES (1, 1, 'Biwano', 'drivers', 1, NULL, '2026-09-07', '{"": [[["duty", "3"]], [["duty", "2"]], [["duty", "1"]], [["duty", "4"]], [["second", ""]], [["off", ""]], [["off", ""]]]}');
INSERT INTO public.rule_versions VALUES (1, 1, 1, '{"pull_in": "10", "pull_out": "15"}', 'Synthetic reason', NULL, 1, '2026-12-25 16:47:22.410979+00');
INSERT INTO public.runs VALUES (3, 2, 'Pairings and crews', '{"crews": {"rows": [["Ana", "Alder", "", "", ""], ["Ben", "Alder", "1200", "", "10"], ["Cyd", "Alder", "1500", "", ""], ["Dee", "Cedar", "", "", ""], ["Eli", "Cedar", "", "200", ""]], "header": 1, "source": "crews.csv", "columns": ["crew", "depot", "crew_cost", "short_penalty", "pairing_cost"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "rules": {"rows": [["horizon_days", "2"], ["cyclic", "yes"], ["min_gap", "60"], ["max_pairing", "1050"], ["model", "transition"], ["transition_penalty", "1"], ["home_rest", "210"], ["min_workload", "420"], ["max_workload", "1200"], ["crew_cost", "1000"], ["short_penalty", "500"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], "decimal_comma": false}, "depots": {"rows": [["Alder"], ["Cedar"]], "header": 1, "source": "depots.csv", "columns": ["depot"], "numbers": [2, 3], "decimal_comma": false}, "trains": {"rows": [["101", "Alder", "5:00", "Birch", "8:00", "1", ""], ["103", "Alder", "5:30", "Birch", "8:30", "1", ""], ["105", "Alder", "16:00", "Birch", "19:00", "1", ""], ["102", "Birch", "9:30", "Alder", "12:30", "1", ""], ["104", "Birch", "20:00", "Alder", "23:00", "1", ""], ["106", "Birch", "20:30", "Alder", "23:30", "1", ""], ["201", "Cedar", "21:00", "Dogwood", "23:00", "2", ""], ["203", "Cedar", "22:30", "Dogwood", "24:30", "2", ""], ["202", "Dogwood", "2:00", "Cedar", "4:00", "1", "150"], ["007", "Alder", "12:00", "Elm", "14:00", "", ""]], "header": 1, "source": "trains.csv", "columns": ["train", "from", "departure", "to", "arrival", "days", "cost"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "decimal_comma": false}, "crew_costs": {"rows": [["Ana", "103", "50"], ["Dee", "202", "5"]], "header": 1, "source": "crew_costs.csv", "columns": ["crew", "train", "cost"], "numbers": [2, 3], "decimal_comma": false}}', '{}', 0, NULL, '{"seed": "", "values": {"model": "", "sweep": "", "cyclic": "", "min_gap": "", "crew_cost": "", "home_rest": "", "wait_cost": "", "max_pairing": "", "horizon_days": "", "max_workload": "", "min_workload": "", "short_penalty": "", "sweep_penalties": "", "transition_penalty": "", "unassigned_penalty": "", "sweep_max_workloads": "", "sweep_min_workloads": ""}, "time_limit": ""}', 'done', false, '', 1, 0, '{"cost": 2910.0, "stage": "assigning crews", "seconds": 0.2076390399997763, "preparing": false, "uncovered": 2, "lower_bound": 2910.0}', '2026-12-25 16:54:49.305713+00', '2026-12-25 16:54:49.423492+00', '2026-12-25 16:55:35.580186+00', '2026-12-25 16:55:35.580186+00', 1, '[[0.01, 3060.0, 1470.0], [0.1, 2910.0, 2910.0]]', 'machine:19585:f179');
INSERT INTO public.runs VALUES (1, 5, 'Fewest crews', '{"rules": {"rows": [["pull_out", "15", ""], ["pull_in", "10", ""]], "header": 1, "source": "rules.csv", "columns": ["rule", "value", "depot"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Biwano", "B"]], "header": 1, "source": "depots.csv", "columns": ["depot", "station"], "numbers": [2], "decimal_comma": false}, "days_off": {"rows": [["1", "3"], ["4", "1"]], "header": 1, "source": "days_off.csv", "columns": ["duty", "days"], "numbers": [2, 3], "decimal_comma": false}, "stations": {"rows": [["A", "no", "yes", "yes", "Akane", "Main", "0"], ["B", "yes", "yes", "yes", "Biwano", "Main", "30"], ["C", "no", "no", "no", "Chidori", "Main", "55"], ["D", "no", "yes", "no", "Daimon", "Main", "70"], ["E", "no", "no", "no", "Enoki", "Main", "90"]], "header": 1, "source": "stations.csv", "columns": ["station", "relief", "rest", "sleep", "name", "line", "km"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "timetable": {"rows": [["1M", "A", "", "5:40", "U1"], ["1M", "B", "6:20", "", "U1"], ["3M", "B", "", "6:30", "U1"], ["3M", "C", "7:00", "", "U1"], ["4M", "C", "", "7:10", "U1"], ["4M", "B", "7:40", "", "U1"], ["6M", "B", "", "8:00", "U1"], ["6M", "A", "8:40", "", "U1"], ["7M", "A", "", "8:55", "U1"], ["7M", "B", "9:35", "", "U1"], ["9M", "B", "", "12:30", "U1"], ["9M", "C", "13:00", "", "U1"], ["10M", "C", "", "13:10", "U1"], ["10M", "B", "13:40", "", "U1"], ["11M", "B", "", "18:00", "U1"], ["11M", "C", "18:30", "", "U1"], ["12M", "C", "", "18:40", "U1"], ["12M", "B", "19:10", "", "U1"], ["14M", "B", "", "21:40", "U1"], ["14M", "A", "22:20", "", "U1"], ["21D", "D", "", "10:00", "U2"], ["21D", "E", "10:25", "", "U2"], ["22D", "E", "", "10:35", "U2"], ["22D", "D", "11:00", "", "U2"], ["23D", "D", "", "13:00", "U2"], ["23D", "E", "13:25", "", "U2"], ["24D", "E", "", "13:35", "U2"], ["24D", "D", "14:00", "", "U2"]], "header": 1, "source": "timetable.csv", "columns": ["train", "station", "arrival", "departure", "working"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29], "decimal_comma": false}, "transfers": {"rows": [["B", "D", "taxi", "50"]], "header": 1, "source": "transfers.csv", "columns": ["from", "to", "mode", "minutes"], "numbers": [2], "decimal_comma": false}, "successions": {"rows": [["1", "4", "1", "", "", ""], ["2", "1", "1", "", "", ""], ["3", "2", "1", "", "", ""], ["3", "2", "1", "", "7:30", ""], ["3", "2", "1", "21:00", "", ""], ["4", "3", "3", "", "", ""], ["4", "3", "3", "", "13:00", ""], ["4", "3", "3", "9:00", "", ""]], "header": 1, "source": "successions.csv", "columns": ["duty", "next", "days", "clock_out", "clock_in", "moved_to"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9], "decimal_comma": false}, "basic_duties": {"rows": [["1", "Biwano", "day", "6:00", "14:00"], ["2", "Biwano", "day", "7:30", "16:30"], ["3", "Biwano", "day", "13:00", "21:00"], ["4", "Biwano", "overnight", "15:00", "9:00"]], "header": 1, "source": "basic_duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4, 5], "decimal_comma": false}}', '{"goal": "fewest_crews"}', 0, NULL, '{"caps": {}, "goal": "", "keep": [], "seed": "", "locks": [], "rules": {}, "uploads": [], "previous": "", "rejected": [], "time_limit": "", "feedback_of": "", "cost_early_hour": "", "spare_days_percent": "", "unavailable_depots": [], "unavailable_duties": []}', 'done', false, '', 1, 0, '{"cost": 4.6, "stage": "first plan", "seconds": 0.6260488710004211, "preparing": false, "uncovered": 0, "lower_bound": null}', '2026-12-25 16:47:27.454505+00', '2026-12-25 16:47:46.264869+00', '2026-12-25 16:53:49.171706+00', '2026-12-25 16:53:49.171706+00', 1, '[[0.45, 4.6, null]]', 'machine:19585:f179');
INSERT INTO public.runs VALUES (4, 3, 'Shunting drivers', '{"rules": {"rows": [["objective", "cost"], ["drivers", "6"], ["speed", "90"], ["max_work", "480"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3, 4, 5], "decimal_comma": false}, "tracks": {"rows": [["R1", "repair", "R1 near", "R1 far"], ["R2", "repair", "R2 near", "R2 far"], ["R3", "repair", "R3 near", "R3 far"], ["R4", "repair", "R4 near", "R4 far"], ["C1", "clean", "C1 near", "C1 far"], ["C2", "clean", "C2 near", "C2 far"], ["S1", "stabling", "S1 near", "S1 far"], ["S2", "stabling", "S2 near", "S2 far"], ["S3", "stabling", "S3 near", "S3 far"], ["S4", "stabling", "S4 near", "S4 far"], ["S5", "stabling", "S5 near", "S5 far"], ["S6", "stabling", "S6 near", "S6 far"], ["S7", "stabling", "S7 near", "S7 far"], ["S8", "stabling", "S8 near", "S8 far"], ["S9", "stabling", "S9 near", "S9 far"]], "header": 1, "source": "tracks.csv", "columns": ["track", "kind", "near", "far"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16], "decimal_comma": false}, "windows": {"rows": [["2026-03-02 16:00", "2026-03-02 17:00"], ["2026-03-03 00:00", "2026-03-03 01:00"]], "header": 1, "source": "windows.csv", "columns": ["opens", "closes"], "numbers": [2, 3], "decimal_comma": false}, "schedule": {"rows": [["EMU01", "S3", "2026-03-02 16:34", "2026-03-02 16:39"], ["EMU01", "C2", "2026-03-02 16:44", "2026-03-02 17:05"], ["EMU01", "R1", "2026-03-02 17:09", "2026-03-02 18:48"], ["EMU01", "S3", "2026-03-02 18:53", "2026-03-02 23:30"], ["EMU02", "S5", "2026-03-02 16:51", "2026-03-02 16:57"], ["EMU02", "R3", "2026-03-02 17:01", "2026-03-02 18:21"], ["EMU02", "C1", "2026-03-02 18:25", "2026-03-02 18:53"], ["EMU02", "S6", "2026-03-02 18:59", "2026-03-02 20:03"], ["EMU03", "S8", "2026-03-02 18:37", "2026-03-02 18:42"], ["EMU03", "R3", "2026-03-02 18:48", "2026-03-02 20:23"], ["EMU03", "C2", "2026-03-02 20:27", "2026-03-02 20:48"], ["EMU03", "S8", "2026-03-02 20:53", "2026-03-02 21:51"], ["EMU04", "S7", "2026-03-02 19:12", "2026-03-02 19:17"], ["EMU04", "C1", "2026-03-02 19:23", "2026-03-02 19:46"], ["EMU04", "R1", "2026-03-02 19:50", "2026-03-02 21:27"], ["EMU04", "S5", "2026-03-02 21:31", "2026-03-02 22:11"], ["EMU05", "S5", "2026-03-02 22:13", "2026-03-02 22:18"], ["EMU05", "C2", "2026-03-02 22:22", "2026-03-02 22:49"], ["EMU05", "R4", "2026-03-02 22:55", "2026-03-03 00:24"], ["EMU05", "S4", "2026-03-03 00:28", "2026-03-03 01:33"], ["EMU06", "S4", "2026-03-02 22:25", "2026-03-02 22:30"], ["EMU06", "R1", "2026-03-02 22:35", "2026-03-03 00:12"], ["EMU06", "C2", "2026-03-03 00:17", "2026-03-03 00:45"], ["EMU06", "S9", "2026-03-03 00:49", "2026-03-03 02:12"], ["EMU07", "S1", "2026-03-02 23:13", "2026-03-02 23:18"], ["EMU07", "R3", "2026-03-02 23:23", "2026-03-03 01:00"], ["EMU07", "C1", "2026-03-03 01:06", "2026-03-03 01:31"], ["EMU07", "S4", "2026-03-03 01:35", "2026-03-03 02:33"], ["EMU08", "S3", "2026-03-02 23:32", "2026-03-02 23:37"], ["EMU08", "R2", "2026-03-02 23:43", "2026-03-03 01:17"], ["EMU08", "C2", "2026-03-03 01:21", "2026-03-03 01:44"], ["EMU08", "S1", "2026-03-03 01:50", "2026-03-03 04:08"], ["EMU09", "S1", "2026-03-02 23:49", "2026-03-03 00:00"], ["EMU09", "C1", "2026-03-03 00:06", "2026-03-03 00:28"], ["EMU09", "R1", "2026-03-03 00:34", "2026-03-03 02:10"], ["EMU09", "S9", "2026-03-03 02:14", "2026-03-03 02:32"], ["EMU10", "S1", "2026-03-03 00:32", "2026-03-03 00:37"], ["EMU10", "R4", "2026-03-03 00:42", "2026-03-03 02:18"], ["EMU10", "C2", "2026-03-03 02:24", "2026-03-03 02:47"], ["EMU10", "S7", "2026-03-03 02:53", "2026-03-03 03:30"], ["EMU11", "S2", "2026-03-03 00:41", "2026-03-03 01:06"], ["EMU11", "R3", "2026-03-03 01:12", "2026-03-03 02:41"], ["EMU11", "C1", "2026-03-03 02:45", "2026-03-03 03:05"], ["EMU11", "S5", "2026-03-03 03:10", "2026-03-03 03:25"], ["EMU12", "S6", "2026-03-03 01:06", "2026-03-03 01:21"], ["EMU12", "R2", "2026-03-03 01:26", "2026-03-03 02:54"], ["EMU12", "C2", "2026-03-03 03:00", "2026-03-03 03:27"], ["EMU12", "S7", "2026-03-03 03:32", "2026-03-03 03:54"], ["EMU13", "S6", "2026-03-03 01:44", "2026-03-03 01:58"], ["EMU13", "C1", "2026-03-03 02:03", "2026-03-03 02:24"], ["EMU13", "R1", "2026-03-03 02:28", "2026-03-03 03:50"], ["EMU13", "S7", "2026-03-03 03:56", "2026-03-03 05:25"], ["EMU14", "S3", "2026-03-03 01:49", "2026-03-03 02:28"], ["EMU14", "R4", "2026-03-03 02:34", "2026-03-03 04:03"], ["EMU14", "C1", "2026-03-03 04:07", "2026-03-03 04:37"], ["EMU14", "S3", "2026-03-03 04:41", "2026-03-03 05:18"], ["EMU15", "S5", "2026-03-03 02:21", "2026-03-03 03:00"], ["EMU15", "R3", "2026-03-03 03:05", "2026-03-03 04:26"], ["EMU15", "C2", "2026-03-03 04:32", "2026-03-03 05:01"], ["EMU15", "S6", "2026-03-03 05:06", "2026-03-03 07:16"], ["EMU16", "S9", "2026-03-03 02:34", "2026-03-03 03:10"], ["EMU16", "C1", "2026-03-03 03:14", "2026-03-03 03:36"], ["EMU16", "R2", "2026-03-03 03:40", "2026-03-03 05:17"], ["EMU16", "S2", "2026-03-03 05:23", "2026-03-03 05:44"], ["EMU17", "S2", "2026-03-03 02:42", "2026-03-03 03:40"], ["EMU17", "C2", "2026-03-03 03:44", "2026-03-03 04:08"], ["EMU17", "R1", "2026-03-03 04:14", "2026-03-03 05:41"], ["EMU17", "S2", "2026-03-03 05:46", "2026-03-03 07:09"], ["EMU18", "S5", "2026-03-03 03:27", "2026-03-03 04:21"], ["EMU18", "R4", "2026-03-03 04:26", "2026-03-03 05:46"], ["EMU18", "C2", "2026-03-03 05:50", "2026-03-03 06:17"], ["EMU18", "S1", "2026-03-03 06:21", "2026-03-03 06:57"], ["EMU19", "S4", "2026-03-03 04:38", "2026-03-03 04:49"], ["EMU19", "R3", "2026-03-03 04:55", "2026-03-03 06:21"], ["EMU19", "C2", "2026-03-03 06:27", "2026-03-03 06:55"], ["EMU19", "S3", "2026-03-03 07:00", "2026-03-03 07:38"], ["EMU20", "S9", "2026-03-03 04:58", "2026-03-03 05:23"], ["EMU20", "C1", "2026-03-03 05:29", "2026-03-03 05:57"], ["EMU20", "R1", "2026-03-03 06:01", "2026-03-03 07:27"], ["EMU20", "S1", "2026-03-03 07:33", "2026-03-03 07:40"]], "header": 1, "source": "schedule.csv", "columns": ["train", "track", "arrive", "leave"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81], "decimal_comma": false}, "walkways": {"rows": [["R1 near", "R1 far", "245"], ["R1 near", "R2 near", "18"], ["R1 far", "R2 far", "21"], ["R2 near", "R2 far", "245"], ["R2 near", "R3 near", "18"], ["R2 far", "R3 far", "21"], ["R3 near", "R3 far", "245"], ["R3 near", "R4 near", "18"], ["R3 far", "R4 far", "21"], ["R4 near", "R4 far", "245"], ["R4 near", "C1 near", "70"], ["R4 far", "C1 far", "115"], ["C1 near", "C1 far", "220"], ["C1 near", "C2 near", "25"], ["C1 far", "C2 far", "28"], ["C2 near", "C2 far", "220"], ["C2 near", "S1 near", "70"], ["C2 far", "S1 far", "115"], ["S1 near", "S1 far", "230"], ["S1 near", "S2 near", "12"], ["S1 far", "S2 far", "15"], ["S2 near", "S2 far", "230"], ["S2 near", "S3 near", "12"], ["S2 far", "S3 far", "15"], ["S3 near", "S3 far", "230"], ["S3 near", "S4 near", "12"], ["S3 far", "S4 far", "15"], ["S4 near", "S4 far", "230"], ["S4 near", "S5 near", "12"], ["S4 far", "S5 far", "15"], ["S5 near", "S5 far", "230"], ["S5 near", "S6 near", "12"], ["S5 far", "S6 far", "15"], ["S6 near", "S6 far", "230"], ["S6 near", "S7 near", "12"], ["S6 far", "S7 far", "15"], ["S7 near", "S7 far", "230"], ["S7 near", "S8 near", "12"], ["S7 far", "S8 far", "15"], ["S8 near", "S8 far", "230"], ["S8 near", "S9 near", "12"], ["S8 far", "S9 far", "15"], ["S9 near", "S9 far", "230"], ["lounge", "R4 near", "130"], ["lounge", "R4 far", "290"]], "header": 1, "source": "walkways.csv", "columns": ["from", "to", "metres"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46], "decimal_comma": false}}', '{}', 0, NULL, '{"seed": "", "values": {"speed": "", "lounge": "", "drivers": "", "max_work": "", "staffing": "", "objective": "", "wait_cost": "", "walk_cost": "", "clean_cost": "", "fixed_cost": "", "shunt_cost": "", "lounge_cost": "", "cancel_factor": "", "cancel_minutes": ""}, "time_limit": ""}', 'done', false, '', 1, 0, '{"cost": 2072.96, "stage": "trying other numbers of drivers", "seconds": 0.4137087130002328, "preparing": false, "uncovered": 1, "lower_bound": 2072.96}', '2026-12-25 16:55:35.740549+00', '2026-12-25 16:55:35.831869+00', '2026-12-25 16:56:22.303782+00', '2026-12-25 16:56:22.303782+00', 1, '[[0.1, 2171.6, 0.0], [0.17, 2171.6, 2072.96], [0.21, 2072.96, 2072.96]]', 'machine:19585:f179');
INSERT INTO public.runs VALUES (5, 5, 'Lighter duties', '{"rules": {"rows": [["pull_out", "15", ""], ["pull_in", "10", ""]], "header": 1, "source": "rules.csv", "columns": ["rule", "value", "depot"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Biwano", "B"]], "header": 1, "source": "depots.csv", "columns": ["depot", "station"], "numbers": [2], "decimal_comma": false}, "days_off": {"rows": [["1", "3"], ["4", "1"]], "header": 1, "source": "days_off.csv", "columns": ["duty", "days"], "numbers": [2, 3], "decimal_comma": false}, "stations": {"rows": [["A", "no", "yes", "yes", "Akane", "Main", "0"], ["B", "yes", "yes", "yes", "Biwano", "Main", "30"], ["C", "no", "no", "no", "Chidori", "Main", "55"], ["D", "no", "yes", "no", "Daimon", "Main", "70"], ["E", "no", "no", "no", "Enoki", "Main", "90"]], "header": 1, "source": "stations.csv", "columns": ["station", "relief", "rest", "sleep", "name", "line", "km"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "timetable": {"rows": [["1M", "A", "", "5:40", "U1"], ["1M", "B", "6:20", "", "U1"], ["3M", "B", "", "6:30", "U1"], ["3M", "C", "7:00", "", "U1"], ["4M", "C", "", "7:10", "U1"], ["4M", "B", "7:40", "", "U1"], ["6M", "B", "", "8:00", "U1"], ["6M", "A", "8:40", "", "U1"], ["7M", "A", "", "8:55", "U1"], ["7M", "B", "9:35", "", "U1"], ["9M", "B", "", "12:30", "U1"], ["9M", "C", "13:00", "", "U1"], ["10M", "C", "", "13:10", "U1"], ["10M", "B", "13:40", "", "U1"], ["11M", "B", "", "18:00", "U1"], ["11M", "C", "18:30", "", "U1"], ["12M", "C", "", "18:40", "U1"], ["12M", "B", "19:10", "", "U1"], ["14M", "B", "", "21:40", "U1"], ["14M", "A", "22:20", "", "U1"], ["21D", "D", "", "10:00", "U2"], ["21D", "E", "10:25", "", "U2"], ["22D", "E", "", "10:35", "U2"], ["22D", "D", "11:00", "", "U2"], ["23D", "D", "", "13:00", "U2"], ["23D", "E", "13:25", "", "U2"], ["24D", "E", "", "13:35", "U2"], ["24D", "D", "14:00", "", "U2"]], "header": 1, "source": "timetable.csv", "columns": ["train", "station", "arrival", "departure", "working"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29], "decimal_comma": false}, "transfers": {"rows": [["B", "D", "taxi", "50"]], "header": 1, "source": "transfers.csv", "columns": ["from", "to", "mode", "minutes"], "numbers": [2], "decimal_comma": false}, "successions": {"rows": [["1", "4", "1", "", "", ""], ["2", "1", "1", "", "", ""], ["3", "2", "1", "", "", ""], ["3", "2", "1", "", "7:30", ""], ["3", "2", "1", "21:00", "", ""], ["4", "3", "3", "", "", ""], ["4", "3", "3", "", "13:00", ""], ["4", "3", "3", "9:00", "", ""]], "header": 1, "source": "successions.csv", "columns": ["duty", "next", "days", "clock_out", "clock_in", "moved_to"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9], "decimal_comma": false}, "basic_duties": {"rows": [["1", "Biwano", "day", "6:00", "14:00"], ["2", "Biwano", "day", "7:30", "16:30"], ["3", "Biwano", "day", "13:00", "21:00"], ["4", "Biwano", "overnight", "15:00", "9:00"]], "header": 1, "source": "basic_duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4, 5], "decimal_comma": false}}', '{"goal": "lighter_duties", "spare_days_percent": "20"}', 0, NULL, '{"caps": {}, "goal": "lighter_duties", "keep": [], "seed": "", "locks": [], "rules": {}, "uploads": [], "previous": "", "rejected": [], "time_limit": "", "feedback_of": "", "cost_early_hour": "", "spare_days_percent": "20", "unavailable_depots": [], "unavailable_duties": []}', 'running', false, '', 1, 0, '{}', '2026-12-25 16:56:22.503741+00', '2026-12-25 16:56:22.719482+00', '2026-12-25 16:56:22.719482+00', NULL, 1, '[]', 'machine:19585:f179');
INSERT INTO public.runs VALUES (6, 5, 'Least change', '{"locks": {"rows": [["assign", "3", "", "11M", ""], ["keep", "1", "", "", ""]], "header": 1, "source": "locks", "columns": ["action", "duty", "depot", "train", "from"], "numbers": [1, 2], "decimal_comma": false}, "rules": {"rows": [["pull_out", "15", ""], ["pull_in", "10", ""]], "header": 1, "source": "rules.csv", "columns": ["rule", "value", "depot"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Biwano", "B"]], "header": 1, "source": "depots.csv", "columns": ["depot", "station"], "numbers": [2], "decimal_comma": false}, "days_off": {"rows": [["1", "3"], ["4", "1"]], "header": 1, "source": "days_off.csv", "columns": ["duty", "days"], "numbers": [2, 3], "decimal_comma": false}, "stations": {"rows": [["A", "no", "yes", "yes", "Akane", "Main", "0"], ["B", "yes", "yes", "yes", "Biwano", "Main", "30"], ["C", "no", "no", "no", "Chidori", "Main", "55"], ["D", "no", "yes", "no", "Daimon", "Main", "70"], ["E", "no", "no", "no", "Enoki", "Main", "90"]], "header": 1, "source": "stations.csv", "columns": ["station", "relief", "rest", "sleep", "name", "line", "km"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "timetable": {"rows": [["1M", "A", "", "5:40", "U1"], ["1M", "B", "6:20", "", "U1"], ["3M", "B", "", "6:30", "U1"], ["3M", "C", "7:00", "", "U1"], ["4M", "C", "", "7:10", "U1"], ["4M", "B", "7:40", "", "U1"], ["6M", "B", "", "8:00", "U1"], ["6M", "A", "8:40", "", "U1"], ["7M", "A", "", "8:55", "U1"], ["7M", "B", "9:35", "", "U1"], ["9M", "B", "", "12:30", "U1"], ["9M", "C", "13:00", "", "U1"], ["10M", "C", "", "13:10", "U1"], ["10M", "B", "13:40", "", "U1"], ["11M", "B", "", "18:00", "U1"], ["11M", "C", "18:30", "", "U1"], ["12M", "C", "", "18:40", "U1"], ["12M", "B", "19:10", "", "U1"], ["14M", "B", "", "21:40", "U1"], ["14M", "A", "22:20", "", "U1"], ["21D", "D", "", "10:00", "U2"], ["21D", "E", "10:25", "", "U2"], ["22D", "E", "", "10:35", "U2"], ["22D", "D", "11:00", "", "U2"], ["23D", "D", "", "13:00", "U2"], ["23D", "E", "13:25", "", "U2"], ["24D", "E", "", "13:35", "U2"], ["24D", "D", "14:00", "", "U2"]], "header": 1, "source": "timetable.csv", "columns": ["train", "station", "arrival", "departure", "working"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29], "decimal_comma": false}, "transfers": {"rows": [["B", "D", "taxi", "50"]], "header": 1, "source": "transfers.csv", "columns": ["from", "to", "mode", "minutes"], "numbers": [2], "decimal_comma": false}, "successions": {"rows": [["1", "4", "1", "", "", ""], ["2", "1", "1", "", "", ""], ["3", "2", "1", "", "", ""], ["3", "2", "1", "", "7:30", ""], ["3", "2", "1", "21:00", "", ""], ["4", "3", "3", "", "", ""], ["4", "3", "3", "", "13:00", ""], ["4", "3", "3", "9:00", "", ""]], "header": 1, "source": "successions.csv", "columns": ["duty", "next", "days", "clock_out", "clock_in", "moved_to"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9], "decimal_comma": false}, "unavailable": {"rows": [["2", ""]], "header": 1, "source": "unavailable", "columns": ["duty", "depot"], "numbers": [1], "decimal_comma": false}, "basic_duties": {"rows": [["1", "Biwano", "day", "6:00", "14:00"], ["2", "Biwano", "day", "7:30", "16:30"], ["3", "Biwano", "day", "13:00", "21:00"], ["4", "Biwano", "overnight", "15:00", "9:00"]], "header": 1, "source": "basic_duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4, 5], "decimal_comma": false}, "previous_legs": {"rows": [["1", "1", "drive", "3M", "B", "C", "6:30", "7:00"], ["1", "1", "drive", "4M", "C", "B", "7:10", "7:40"], ["1", "1", "drive", "6M", "B", "A", "8:00", "8:40"], ["1", "1", "drive", "7M", "A", "B", "8:55", "9:35"], ["1", "1", "drive", "9M", "B", "C", "12:30", "13:00"], ["1", "1", "drive", "10M", "C", "B", "13:10", "13:40"], ["2", "1", "transfer", "taxi", "B", "D", "8:40", "9:30"], ["2", "1", "drive", "21D", "D", "E", "10:00", "10:25"], ["2", "1", "drive", "22D", "E", "D", "10:35", "11:00"], ["2", "1", "drive", "23D", "D", "E", "13:00", "13:25"], ["2", "1", "drive", "24D", "E", "D", "13:35", "14:00"], ["2", "1", "transfer", "taxi", "D", "B", "14:20", "15:10"], ["4", "1", "drive", "11M", "B", "C", "18:00", "18:30"], ["4", "1", "drive", "12M", "C", "B", "18:40", "19:10"], ["4", "1", "drive", "14M", "B", "A", "21:40", "22:20"], ["4", "2", "drive", "1M", "A", "B", "5:40", "6:20"]], "header": 1, "source": "previous_legs.csv", "columns": ["duty", "day", "activity", "train", "from", "to", "start", "end"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17], "decimal_comma": false}, "previous_duties": {"rows": [["1", "Biwano", "day", "6:10", "13:55"], ["2", "Biwano", "day", "8:20", "15:25"], ["4", "Biwano", "overnight", "17:40", "6:35"]], "header": 1, "source": "previous_duties.csv", "columns": ["duty", "depot", "kind", "clock_in", "clock_out"], "numbers": [2, 3, 4], "decimal_comma": false}}', '{"goal": "least_change"}', 7, 600, '{"caps": {}, "goal": "least_change", "keep": ["1"], "seed": "7", "locks": [{"duty": "3", "depot": "", "train": "11M", "action": "assign", "origin": ""}], "rules": {}, "uploads": [], "previous": "1", "rejected": [], "time_limit": "600", "feedback_of": "", "cost_early_hour": "", "spare_days_percent": "", "unavailable_depots": [], "unavailable_duties": ["2"]}', 'queued', false, '', 0, 0, '{}', '2026-12-25 16:56:23.811566+00', NULL, NULL, NULL, 1, '[]', '');
INSERT INTO public.runs VALUES (7, 4, 'Rescheduled locomotives', '{"locos": {"rows": [["A1", "A", "Mid", "2026-03-02 06:00", "2026-02-28 12:00", "no"], ["A2", "A", "South", "2026-03-02 06:00", "2026-03-01 20:00", "no"], ["B1", "B", "Mid", "2026-03-02 06:00", "2026-03-01 09:00", "yes"]], "header": 1, "source": "locos.csv", "columns": ["loco", "type", "station", "ready", "last_inspection", "reserve"], "numbers": [2, 3, 4], "decimal_comma": false}, "rules": {"rows": [["start", "2026-03-02 06:00"], ["period_hours", "12"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3], "decimal_comma": false}, "tasks": {"rows": [["T2", "2", "South", "2026-03-02 09:00", "Mid", "2026-03-02 11:00", "haul", "2", "", "A2", "1", ""], ["T4", "4", "Mid", "2026-03-02 10:00", "North", "2026-03-02 12:00", "haul", "1", "", "A2", "2", ""], ["T1", "1", "Mid", "2026-03-02 12:30", "South", "2026-03-02 14:30", "haul", "2", "A", "A1", "1", "30"], ["L7", "7", "North", "2026-03-02 13:00", "Mid", "2026-03-02 15:00", "light", "", "", "", "", ""], ["L8", "8", "Mid", "2026-03-02 13:00", "North", "2026-03-02 15:00", "light", "", "", "", "", ""], ["T5", "5", "North", "2026-03-02 17:00", "Mid", "2026-03-02 19:00", "haul", "1", "", "A2", "3", ""], ["T6", "6", "South", "2026-03-02 19:00", "Mid", "2026-03-02 21:00", "haul", "1", "", "A1", "3", ""]], "header": 1, "source": "tasks.csv", "columns": ["task", "train", "from", "departure", "to", "arrival", "kind", "importance", "types", "loco", "order", "entered_delay"], "numbers": [2, 3, 4, 5, 6, 7, 8], "decimal_comma": false}, "types": {"rows": [["A", "72"], ["B", "96"]], "header": 1, "source": "types.csv", "columns": ["type", "inspection_hours"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Mid", "120", "1"], ["South", "120", "1"]], "header": 1, "source": "depots.csv", "columns": ["station", "duration", "capacity"], "numbers": [2, 3], "decimal_comma": false}, "inspections": {"rows": [["A1", "2", "2026-03-02 14:30"], ["A1", "4", "2026-03-05 08:00"], ["A2", "4", "2026-03-04 08:00"]], "header": 1, "source": "inspections.csv", "columns": ["loco", "order", "begin"], "numbers": [2, 3, 4], "decimal_comma": false}}', '{}', 7, NULL, '{"seed": "7", "values": {"start": "", "buffer": "", "light_max": "", "span_hours": "", "tight_wait": "", "cost_change": "", "period_hours": "", "cost_other_loco": "", "cost_other_type": "", "cost_tight_change": "", "convergence_weight": "", "longest_period_hours": "", "cost_extra_inspection": ""}, "time_limit": ""}', 'queued', false, '', 0, 0, '{}', '2026-12-25 16:56:23.946793+00', NULL, NULL, NULL, 1, '[]', '');
INSERT INTO public.runs VALUES (8, 2, 'Pairings and crews', '{"crews": {"rows": [["Ana", "Alder", "", "", ""], ["Ben", "Alder", "1200", "", "10"], ["Cyd", "Alder", "1500", "", ""], ["Dee", "Cedar", "", "", ""], ["Eli", "Cedar", "", "200", ""]], "header": 1, "source": "crews.csv", "columns": ["crew", "depot", "crew_cost", "short_penalty", "pairing_cost"], "numbers": [2, 3, 4, 5, 6], "decimal_comma": false}, "rules": {"rows": [["horizon_days", "2"], ["cyclic", "yes"], ["min_gap", "60"], ["max_pairing", "1050"], ["model", "transition"], ["transition_penalty", "1"], ["home_rest", "210"], ["min_workload", "420"], ["max_workload", "1200"], ["crew_cost", "1000"], ["short_penalty", "500"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], "decimal_comma": false}, "depots": {"rows": [["Alder"], ["Cedar"]], "header": 1, "source": "depots.csv", "columns": ["depot"], "numbers": [2, 3], "decimal_comma": false}, "trains": {"rows": [["101", "Alder", "5:00", "Birch", "8:00", "1", ""], ["103", "Alder", "5:30", "Birch", "8:30", "1", ""], ["105", "Alder", "16:00", "Birch", "19:00", "1", ""], ["102", "Birch", "9:30", "Alder", "12:30", "1", ""], ["104", "Birch", "20:00", "Alder", "23:00", "1", ""], ["106", "Birch", "20:30", "Alder", "23:30", "1", ""], ["201", "Cedar", "21:00", "Dogwood", "23:00", "2", ""], ["203", "Cedar", "22:30", "Dogwood", "24:30", "2", ""], ["202", "Dogwood", "2:00", "Cedar", "4:00", "1", "150"], ["007", "Alder", "12:00", "Elm", "14:00", "", ""]], "header": 1, "source": "trains.csv", "columns": ["train", "from", "departure", "to", "arrival", "days", "cost"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "decimal_comma": false}, "crew_costs": {"rows": [["Ana", "103", "50"], ["Dee", "202", "5"]], "header": 1, "source": "crew_costs.csv", "columns": ["crew", "train", "cost"], "numbers": [2, 3], "decimal_comma": false}}', '{}', 7, NULL, '{"seed": "7", "values": {"model": "", "sweep": "", "cyclic": "", "min_gap": "", "crew_cost": "", "home_rest": "", "wait_cost": "", "max_pairing": "", "horizon_days": "", "max_workload": "", "min_workload": "", "short_penalty": "", "sweep_penalties": "", "transition_penalty": "", "unassigned_penalty": "", "sweep_max_workloads": "", "sweep_min_workloads": ""}, "time_limit": ""}', 'queued', false, '', 0, 0, '{}', '2026-12-25 16:56:23.991514+00', NULL, NULL, NULL, 1, '[]', '');
INSERT INTO public.runs VALUES (9, 3, 'Shunting drivers', '{"rules": {"rows": [["objective", "cost"], ["drivers", "6"], ["speed", "90"], ["max_work", "480"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3, 4, 5], "decimal_comma": false}, "tracks": {"rows": [["R1", "repair", "R1 near", "R1 far"], ["R2", "repair", "R2 near", "R2 far"], ["R3", "repair", "R3 near", "R3 far"], ["R4", "repair", "R4 near", "R4 far"], ["C1", "clean", "C1 near", "C1 far"], ["C2", "clean", "C2 near", "C2 far"], ["S1", "stabling", "S1 near", "S1 far"], ["S2", "stabling", "S2 near", "S2 far"], ["S3", "stabling", "S3 near", "S3 far"], ["S4", "stabling", "S4 near", "S4 far"], ["S5", "stabling", "S5 near", "S5 far"], ["S6", "stabling", "S6 near", "S6 far"], ["S7", "stabling", "S7 near", "S7 far"], ["S8", "stabling", "S8 near", "S8 far"], ["S9", "stabling", "S9 near", "S9 far"]], "header": 1, "source": "tracks.csv", "columns": ["track", "kind", "near", "far"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16], "decimal_comma": false}, "windows": {"rows": [["2026-03-02 16:00", "2026-03-02 17:00"], ["2026-03-03 00:00", "2026-03-03 01:00"]], "header": 1, "source": "windows.csv", "columns": ["opens", "closes"], "numbers": [2, 3], "decimal_comma": false}, "schedule": {"rows": [["EMU01", "S3", "2026-03-02 16:34", "2026-03-02 16:39"], ["EMU01", "C2", "2026-03-02 16:44", "2026-03-02 17:05"], ["EMU01", "R1", "2026-03-02 17:09", "2026-03-02 18:48"], ["EMU01", "S3", "2026-03-02 18:53", "2026-03-02 23:30"], ["EMU02", "S5", "2026-03-02 16:51", "2026-03-02 16:57"], ["EMU02", "R3", "2026-03-02 17:01", "2026-03-02 18:21"], ["EMU02", "C1", "2026-03-02 18:25", "2026-03-02 18:53"], ["EMU02", "S6", "2026-03-02 18:59", "2026-03-02 20:03"], ["EMU03", "S8", "2026-03-02 18:37", "2026-03-02 18:42"], ["EMU03", "R3", "2026-03-02 18:48", "2026-03-02 20:23"], ["EMU03", "C2", "2026-03-02 20:27", "2026-03-02 20:48"], ["EMU03", "S8", "2026-03-02 20:53", "2026-03-02 21:51"], ["EMU04", "S7", "2026-03-02 19:12", "2026-03-02 19:17"], ["EMU04", "C1", "2026-03-02 19:23", "2026-03-02 19:46"], ["EMU04", "R1", "2026-03-02 19:50", "2026-03-02 21:27"], ["EMU04", "S5", "2026-03-02 21:31", "2026-03-02 22:11"], ["EMU05", "S5", "2026-03-02 22:13", "2026-03-02 22:18"], ["EMU05", "C2", "2026-03-02 22:22", "2026-03-02 22:49"], ["EMU05", "R4", "2026-03-02 22:55", "2026-03-03 00:24"], ["EMU05", "S4", "2026-03-03 00:28", "2026-03-03 01:33"], ["EMU06", "S4", "2026-03-02 22:25", "2026-03-02 22:30"], ["EMU06", "R1", "2026-03-02 22:35", "2026-03-03 00:12"], ["EMU06", "C2", "2026-03-03 00:17", "2026-03-03 00:45"], ["EMU06", "S9", "2026-03-03 00:49", "2026-03-03 02:12"], ["EMU07", "S1", "2026-03-02 23:13", "2026-03-02 23:18"], ["EMU07", "R3", "2026-03-02 23:23", "2026-03-03 01:00"], ["EMU07", "C1", "2026-03-03 01:06", "2026-03-03 01:31"], ["EMU07", "S4", "2026-03-03 01:35", "2026-03-03 02:33"], ["EMU08", "S3", "2026-03-02 23:32", "2026-03-02 23:37"], ["EMU08", "R2", "2026-03-02 23:43", "2026-03-03 01:17"], ["EMU08", "C2", "2026-03-03 01:21", "2026-03-03 01:44"], ["EMU08", "S1", "2026-03-03 01:50", "2026-03-03 04:08"], ["EMU09", "S1", "2026-03-02 23:49", "2026-03-03 00:00"], ["EMU09", "C1", "2026-03-03 00:06", "2026-03-03 00:28"], ["EMU09", "R1", "2026-03-03 00:34", "2026-03-03 02:10"], ["EMU09", "S9", "2026-03-03 02:14", "2026-03-03 02:32"], ["EMU10", "S1", "2026-03-03 00:32", "2026-03-03 00:37"], ["EMU10", "R4", "2026-03-03 00:42", "2026-03-03 02:18"], ["EMU10", "C2", "2026-03-03 02:24", "2026-03-03 02:47"], ["EMU10", "S7", "2026-03-03 02:53", "2026-03-03 03:30"], ["EMU11", "S2", "2026-03-03 00:41", "2026-03-03 01:06"], ["EMU11", "R3", "2026-03-03 01:12", "2026-03-03 02:41"], ["EMU11", "C1", "2026-03-03 02:45", "2026-03-03 03:05"], ["EMU11", "S5", "2026-03-03 03:10", "2026-03-03 03:25"], ["EMU12", "S6", "2026-03-03 01:06", "2026-03-03 01:21"], ["EMU12", "R2", "2026-03-03 01:26", "2026-03-03 02:54"], ["EMU12", "C2", "2026-03-03 03:00", "2026-03-03 03:27"], ["EMU12", "S7", "2026-03-03 03:32", "2026-03-03 03:54"], ["EMU13", "S6", "2026-03-03 01:44", "2026-03-03 01:58"], ["EMU13", "C1", "2026-03-03 02:03", "2026-03-03 02:24"], ["EMU13", "R1", "2026-03-03 02:28", "2026-03-03 03:50"], ["EMU13", "S7", "2026-03-03 03:56", "2026-03-03 05:25"], ["EMU14", "S3", "2026-03-03 01:49", "2026-03-03 02:28"], ["EMU14", "R4", "2026-03-03 02:34", "2026-03-03 04:03"], ["EMU14", "C1", "2026-03-03 04:07", "2026-03-03 04:37"], ["EMU14", "S3", "2026-03-03 04:41", "2026-03-03 05:18"], ["EMU15", "S5", "2026-03-03 02:21", "2026-03-03 03:00"], ["EMU15", "R3", "2026-03-03 03:05", "2026-03-03 04:26"], ["EMU15", "C2", "2026-03-03 04:32", "2026-03-03 05:01"], ["EMU15", "S6", "2026-03-03 05:06", "2026-03-03 07:16"], ["EMU16", "S9", "2026-03-03 02:34", "2026-03-03 03:10"], ["EMU16", "C1", "2026-03-03 03:14", "2026-03-03 03:36"], ["EMU16", "R2", "2026-03-03 03:40", "2026-03-03 05:17"], ["EMU16", "S2", "2026-03-03 05:23", "2026-03-03 05:44"], ["EMU17", "S2", "2026-03-03 02:42", "2026-03-03 03:40"], ["EMU17", "C2", "2026-03-03 03:44", "2026-03-03 04:08"], ["EMU17", "R1", "2026-03-03 04:14", "2026-03-03 05:41"], ["EMU17", "S2", "2026-03-03 05:46", "2026-03-03 07:09"], ["EMU18", "S5", "2026-03-03 03:27", "2026-03-03 04:21"], ["EMU18", "R4", "2026-03-03 04:26", "2026-03-03 05:46"], ["EMU18", "C2", "2026-03-03 05:50", "2026-03-03 06:17"], ["EMU18", "S1", "2026-03-03 06:21", "2026-03-03 06:57"], ["EMU19", "S4", "2026-03-03 04:38", "2026-03-03 04:49"], ["EMU19", "R3", "2026-03-03 04:55", "2026-03-03 06:21"], ["EMU19", "C2", "2026-03-03 06:27", "2026-03-03 06:55"], ["EMU19", "S3", "2026-03-03 07:00", "2026-03-03 07:38"], ["EMU20", "S9", "2026-03-03 04:58", "2026-03-03 05:23"], ["EMU20", "C1", "2026-03-03 05:29", "2026-03-03 05:57"], ["EMU20", "R1", "2026-03-03 06:01", "2026-03-03 07:27"], ["EMU20", "S1", "2026-03-03 07:33", "2026-03-03 07:40"]], "header": 1, "source": "schedule.csv", "columns": ["train", "track", "arrive", "leave"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81], "decimal_comma": false}, "walkways": {"rows": [["R1 near", "R1 far", "245"], ["R1 near", "R2 near", "18"], ["R1 far", "R2 far", "21"], ["R2 near", "R2 far", "245"], ["R2 near", "R3 near", "18"], ["R2 far", "R3 far", "21"], ["R3 near", "R3 far", "245"], ["R3 near", "R4 near", "18"], ["R3 far", "R4 far", "21"], ["R4 near", "R4 far", "245"], ["R4 near", "C1 near", "70"], ["R4 far", "C1 far", "115"], ["C1 near", "C1 far", "220"], ["C1 near", "C2 near", "25"], ["C1 far", "C2 far", "28"], ["C2 near", "C2 far", "220"], ["C2 near", "S1 near", "70"], ["C2 far", "S1 far", "115"], ["S1 near", "S1 far", "230"], ["S1 near", "S2 near", "12"], ["S1 far", "S2 far", "15"], ["S2 near", "S2 far", "230"], ["S2 near", "S3 near", "12"], ["S2 far", "S3 far", "15"], ["S3 near", "S3 far", "230"], ["S3 near", "S4 near", "12"], ["S3 far", "S4 far", "15"], ["S4 near", "S4 far", "230"], ["S4 near", "S5 near", "12"], ["S4 far", "S5 far", "15"], ["S5 near", "S5 far", "230"], ["S5 near", "S6 near", "12"], ["S5 far", "S6 far", "15"], ["S6 near", "S6 far", "230"], ["S6 near", "S7 near", "12"], ["S6 far", "S7 far", "15"], ["S7 near", "S7 far", "230"], ["S7 near", "S8 near", "12"], ["S7 far", "S8 far", "15"], ["S8 near", "S8 far", "230"], ["S8 near", "S9 near", "12"], ["S8 far", "S9 far", "15"], ["S9 near", "S9 far", "230"], ["lounge", "R4 near", "130"], ["lounge", "R4 far", "290"]], "header": 1, "source": "walkways.csv", "columns": ["from", "to", "metres"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46], "decimal_comma": false}}', '{}', 7, NULL, '{"seed": "7", "values": {"speed": "", "lounge": "", "drivers": "", "max_work": "", "staffing": "", "objective": "", "wait_cost": "", "walk_cost": "", "clean_cost": "", "fixed_cost": "", "shunt_cost": "", "lounge_cost": "", "cancel_factor": "", "cancel_minutes": ""}, "time_limit": ""}', 'queued', false, '', 0, 0, '{}', '2026-12-25 16:56:24.033211+00', NULL, NULL, NULL, 1, '[]', '');
INSERT INTO public.runs VALUES (2, 4, 'Rescheduled locomotives', '{"locos": {"rows": [["A1", "A", "Mid", "2026-03-02 06:00", "2026-02-28 12:00", "no"], ["A2", "A", "South", "2026-03-02 06:00", "2026-03-01 20:00", "no"], ["B1", "B", "Mid", "2026-03-02 06:00", "2026-03-01 09:00", "yes"]], "header": 1, "source": "locos.csv", "columns": ["loco", "type", "station", "ready", "last_inspection", "reserve"], "numbers": [2, 3, 4], "decimal_comma": false}, "rules": {"rows": [["start", "2026-03-02 06:00"], ["period_hours", "12"]], "header": 1, "source": "rules.csv", "columns": ["rule", "value"], "numbers": [2, 3], "decimal_comma": false}, "tasks": {"rows": [["T2", "2", "South", "2026-03-02 09:00", "Mid", "2026-03-02 11:00", "haul", "2", "", "A2", "1", ""], ["T4", "4", "Mid", "2026-03-02 10:00", "North", "2026-03-02 12:00", "haul", "1", "", "A2", "2", ""], ["T1", "1", "Mid", "2026-03-02 12:30", "South", "2026-03-02 14:30", "haul", "2", "A", "A1", "1", "30"], ["L7", "7", "North", "2026-03-02 13:00", "Mid", "2026-03-02 15:00", "light", "", "", "", "", ""], ["L8", "8", "Mid", "2026-03-02 13:00", "North", "2026-03-02 15:00", "light", "", "", "", "", ""], ["T5", "5", "North", "2026-03-02 17:00", "Mid", "2026-03-02 19:00", "haul", "1", "", "A2", "3", ""], ["T6", "6", "South", "2026-03-02 19:00", "Mid", "2026-03-02 21:00", "haul", "1", "", "A1", "3", ""]], "header": 1, "source": "tasks.csv", "columns": ["task", "train", "from", "departure", "to", "arrival", "kind", "importance", "types", "loco", "order", "entered_delay"], "numbers": [2, 3, 4, 5, 6, 7, 8], "decimal_comma": false}, "types": {"rows": [["A", "72"], ["B", "96"]], "header": 1, "source": "types.csv", "columns": ["type", "inspection_hours"], "numbers": [2, 3], "decimal_comma": false}, "depots": {"rows": [["Mid", "120", "1"], ["South", "120", "1"]], "header": 1, "source": "depots.csv", "columns": ["station", "duration", "capacity"], "numbers": [2, 3], "decimal_comma": false}, "inspections": {"rows": [["A1", "2", "2026-03-02 14:30"], ["A1", "4", "2026-03-05 08:00"], ["A2", "4", "2026-03-04 08:00"]], "header": 1, "source": "inspections.csv", "columns": ["loco", "order", "begin"], "numbers": [2, 3, 4], "decimal_comma": false}}', '{}', 0, NULL, '{"seed": "", "values": {"start": "", "buffer": "", "light_max": "", "span_hours": "", "tight_wait": "", "cost_change": "", "period_hours": "", "cost_other_loco": "", "cost_other_type": "", "cost_tight_change": "", "convergence_weight": "", "longest_period_hours": "", "cost_extra_inspection": ""}, "time_limit": ""}', 'done', false, '', 1, 0, '{"cost": 740.0, "stage": "weighing the changes", "seconds": 0.33121588399990287, "preparing": false, "uncovered": 0, "lower_bound": 740.0}', '2026-12-25 16:53:49.37143+00', '2026-12-25 16:53:49.498964+00', '2026-12-25 16:54:49.127049+00', '2026-12-25 16:54:49.127049+00', 1, '[[0.02, 0.0, 0.0], [0.3, 740.0, 740.0]]', 'machine:19585:f179');
INSERT INTO public.sign_ins VALUES (1, 1, '17dade4d99c839eebf01bdd4958a9825439ed33fa114ef8146ebe192a22140f5', '127.0.0.1', 'python-httpx/0.29.0', false, '2026-12-25 16:47:16.223974+00', '2026-12-25 16:56:35.775976+00');
INSERT INTO public.timetable_versions VALUES (1, 1, 1, '{"timetable": {"rows": [["1M", "A", "", "5:40", "U1"], ["1M", "B", "6:20", "", "U1"], ["3M", "B", "", "6:30", "U1"], ["3M", "C", "7:00", "", "U1"], ["4M", "C", "", "7:10", "U1"], ["4M", "B", "7:40", "", "U1"], ["6M", "B", "", "8:00", "U1"], ["6M", "A", "8:40", "", "U1"], ["7M", "A", "", "8:55", "U1"], ["7M", "B", "9:35", "", "U1"], ["9M", "B", "", "12:30", "U1"], ["9M", "C", "13:00", "", "U1"], ["10M", "C", "", "13:10", "U1"], ["10M", "B", "13:40", "", "U1"], ["11M", "B", "", "18:00", "U1"], ["11M", "C", "18:30", "", "U1"], ["12M", "C", "", "18:40", "U1"], ["12M", "B", "19:10", "", "U1"], ["14M", "B", "", "21:40", "U1"], ["14M", "A", "22:20", "", "U1"], ["21D", "D", "", "10:00", "U2"], ["21D", "E", "10:25", "", "U2"], ["22D", "E", "", "10:35", "U2"], ["22D", "D", "11:00", "", "U2"], ["23D", "D", "", "13:00", "U2"], ["23D", "E", "13:25", "", "U2"], ["24D", "E", "", "13:35", "U2"], ["24D", "D", "14:00", "", "U2"]], "header": 1, "source": "timetable.csv", "columns": ["train", "station", "arrival", "departure", "working"], "numbers": [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29], "decimal_comma": false}}', '{"trips": 8, "trains": 14, "basic_duties": 4}', 'timetable.csv', 'Synthetic timetable', 1, '2026-12-25 16:47:25.223869+00');
INSERT INTO public.upload_files VALUES (28, 9, 'transfers.csv', 33, '\x66726f6d2c746f2c6d6f64652c6d696e757465730a422c442c746178692c35300a');
INSERT INTO public.upload_files VALUES (29, 10, 'timetable.csv', 466, '\x747261696e2c73746174696f6e2c6172726976616c2c6465706172747572652c776f726b696e670a314d2c412c2c353a34302c55310a314d2c422c363a32302c2c55310a334d2c422c2c363a33302c55310a334d2c432c373a30302c2c55310a344d2c432c2c373a31302c55310a344d2c422c373a34302c2c55310a364d2c422c2c383a30302c55310a364d2c412c383a34302c2c55310a374d2c412c2c383a35352c55310a374d2c422c393a33352c2c55310a394d2c422c2c31323a33302c55310a394d2c432c31333a30302c2c55310a31304d2c432c2c31333a31302c55310a31304d2c422c31333a34302c2c55310a31314d2c422c2c31383a30302c55310a31314d2c432c31383a33302c2c55310a31324d2c432c2c31383a34302c55310a31324d2c422c31393a31302c2c55310a31344d2c422c2c32313a34302c55310a31344d2c412c32323a32302c2c55310a3231442c442c2c31303a30302c55320a3231442c452c31303a32352c2c55320a3232442c452c2c31303a33352c55320a3232442c442c31313a30302c2c55320a3233442c442c2c31333a30302c55320a3233442c452c31333a32352c2c55320a3234442c452c2c31333a33352c55320a3234442c442c31343a30302c2c55320a');
INSERT INTO public.upload_files VALUES (30, 10, 'basic_duties.csv', 138, '\x647574792c6465706f742c6b696e642c636c6f636b5f696e2c636c6f636b5f6f75740a312c426977616e6f2c6461792c363a30302c31343a30300a322c426977616e6f2c6461792c373a33302c31363a33300a332c426977616e6f2c6461792c31333a30302c32313a30300a342c426977616e6f2c6f7665726e696768742c31353a30302c393a30300a');
INSERT INTO public.upload_files VALUES (31, 11, 'timetable.csv', 466, '\x747261696e2c73746174696f6e2c6172726976616c2c6465706172747572652c776f726b696e670a314d2c412c2c353a34302c55310a314d2c422c363a32302c2c55310a334d2c422c2c363a33302c55310a334d2c432c373a30302c2c55310a344d2c432c2c373a31302c55310a344d2c422c373a34302c2c55310a364d2c422c2c383a30302c55310a364d2c412c383a34302c2c55310a374d2c412c2c383a35352c55310a374d2c422c393a33352c2c55310a394d2c422c2c31323a33302c55310a394d2c432c31333a30302c2c55310a31304d2c432c2c31333a31302c55310a31304d2c422c31333a34302c2c55310a31314d2c422c2c31383a30302c55310a31314d2c432c31383a33302c2c55310a31324d2c432c2c31383a34302c55310a31324d2c422c31393a31302c2c55310a31344d2c422c2c32313a34302c55310a31344d2c412c32323a32302c2c55310a3231442c442c2c31303a30302c55320a3231442c452c31303a32352c2c55320a3232442c452c2c31303a33352c55320a3232442c442c31313a30302c2c55320a3233442c442c2c31333a30302c55320a3233442c452c31333a32352c2c55320a3234442c452c2c31333a33352c55320a3234442c442c31343a30302c2c55320a');
INSERT INTO public.upload_files VALUES (32, 12, 'roster.csv', 41, '\x6461792c647574790a312c330a322c320a332c310a342c340a352c7e0a362c6f66660a372c6f66660a');
INSERT INTO public.upload_files VALUES (33, 12, 'crew_members.csv', 63, '\x656d706c6f7965652c6e616d652c706f736974696f6e0a3130312ce69eb6e7a9ba20e4b880e9838e2c310a3130322c53796e7468657469632054776f2c320a');
INSERT INTO public.upload_files VALUES (34, 13, 'timetable.csv', 466, '\x747261696e2c73746174696f6e2c6172726976616c2c6465706172747572652c776f726b696e670a314d2c412c2c353a34302c55310a314d2c422c363a32302c2c55310a334d2c422c2c363a33302c55310a334d2c432c373a30302c2c55310a344d2c432c2c373a31302c55310a344d2c422c373a34302c2c55310a364d2c422c2c383a30302c55310a364d2c412c383a34302c2c55310a374d2c412c2c383a35352c55310a374d2c422c393a33352c2c55310a394d2c422c2c31323a33302c55310a394d2c432c31333a30302c2c55310a31304d2c432c2c31333a31302c55310a31304d2c422c31333a34302c2c55310a31314d2c422c2c31383a30302c55310a31314d2c432c31383a33302c2c55310a31324d2c432c2c31383a34302c55310a31324d2c422c31393a31302c2c55310a31344d2c422c2c32313a34302c55310a31344d2c412c32323a32302c2c55310a3231442c442c2c31303a30302c55320a3231442c452c31303a32352c2c55320a3232442c452c2c31303a33352c55320a3232442c442c31313a30302c2c55320a3233442c442c2c31333a30302c55320a3233442c452c31333a32352c2c55320a3234442c452c2c31333a33352c55320a3234442c442c31343a30302c2c55320a');
INSERT INTO public.upload_files VALUES (35, 14, 'legs.csv', 512, '\x647574792c6461792c61637469766974792c747261696e2c66726f6d2c746f2c73746172742c656e640a312c312c64726976652c334d2c422c432c363a33302c373a30300a312c312c64726976652c344d2c432c422c373a31302c373a34300a312c312c64726976652c364d2c422c412c383a30302c383a34300a312c312c64726976652c374d2c412c422c383a35352c393a33350a312c312c64726976652c394d2c422c432c31323a33302c31333a30300a312c312c64726976652c31304d2c432c422c31333a31302c31333a34300a322c312c7472616e736665722c746178692c422c442c383a34302c393a33300a322c312c64726976652c3231442c442c452c31303a30302c31303a32350a322c312c64726976652c3232442c452c442c31303a33352c31313a30300a322c312c64726976652c3233442c442c452c31333a30302c31333a32350a322c312c64726976652c3234442c452c442c31333a33352c31343a30300a322c312c7472616e736665722c746178692c442c422c31343a32302c31353a31300a342c312c64726976652c31314d2c422c432c31383a30302c31383a33300a342c312c64726976652c31324d2c432c422c31383a34302c31393a31300a342c312c64726976652c31344d2c422c412c32313a34302c32323a32300a342c322c64726976652c314d2c412c422c353a34302c363a32300a');
INSERT INTO public.upload_files VALUES (36, 14, 'duties.csv', 113, '\x647574792c6465706f742c6b696e642c636c6f636b5f696e2c636c6f636b5f6f75740a312c426977616e6f2c6461792c363a31302c31333a35350a322c426977616e6f2c6461792c383a32302c31353a32350a342c426977616e6f2c6f7665726e696768742c31373a34302c363a33350a');
INSERT INTO public.upload_files VALUES (37, 14, 'uncovered.csv', 38, '\x747261696e2c66726f6d2c746f2c73746172742c656e642c726561736f6e2c6164766963650a');
INSERT INTO public.upload_files VALUES (38, 15, 'basic_duties.csv', 138, '\x647574792c6465706f742c6b696e642c636c6f636b5f696e2c636c6f636b5f6f75740a312c426977616e6f2c6461792c363a30302c31343a30300a322c426977616e6f2c6461792c373a33302c31363a33300a332c426977616e6f2c6461792c31333a30302c32313a30300a342c426977616e6f2c6f7665726e696768742c31353a30302c393a30300a');
INSERT INTO public.upload_files VALUES (39, 15, 'depots.csv', 23, '\x6465706f742c73746174696f6e0a426977616e6f2c420a');
INSERT INTO public.upload_files VALUES (40, 15, 'rules.csv', 80, '\x72756c652c76616c75650a70756c6c5f6f75742c31350a70756c6c5f696e2c31300a6561726c696573745f636c6f636b5f696e2c353a33300a6c61746573745f636c6f636b5f6f75742c32333a30300a');
INSERT INTO public.upload_files VALUES (41, 15, 'stations.csv', 173, '\x73746174696f6e2c6e616d652c72656c6965662c726573742c736c6565702c6c696e652c6b6d0a412c416b616e652c6e6f2c7965732c7965732c4d61696e2c300a422c426977616e6f2c7965732c7965732c7965732c4d61696e2c33300a432c436869646f72692c6e6f2c6e6f2c6e6f2c4d61696e2c35350a442c4461696d6f6e2c6e6f2c7965732c6e6f2c4d61696e2c37300a452c456e6f6b692c6e6f2c6e6f2c6e6f2c4d61696e2c39300a');
INSERT INTO public.upload_files VALUES (42, 15, 'timetable.csv', 466, '\x747261696e2c73746174696f6e2c6172726976616c2c6465706172747572652c776f726b696e670a314d2c412c2c353a34302c55310a314d2c422c363a32302c2c55310a334d2c422c2c363a33302c55310a334d2c432c373a30302c2c55310a344d2c432c2c373a31302c55310a344d2c422c373a34302c2c55310a364d2c422c2c383a30302c55310a364d2c412c383a34302c2c55310a374d2c412c2c383a35352c55310a374d2c422c393a33352c2c55310a394d2c422c2c31323a33302c55310a394d2c432c31333a30302c2c55310a31304d2c432c2c31333a31302c55310a31304d2c422c31333a34302c2c55310a31314d2c422c2c31383a30302c55310a31314d2c432c31383a33302c2c55310a31324d2c432c2c31383a34302c55310a31324d2c422c31393a31302c2c55310a31344d2c422c2c32313a34302c55310a31344d2c412c32323a32302c2c55310a3231442c442c2c31303a30302c55320a3231442c452c31303a32352c2c55320a3232442c452c2c31303a33352c55320a3232442c442c31313a30302c2c55320a3233442c442c2c31333a30302c55320a3233442c452c31333a32352c2c55320a3234442c452c2c31333a33352c55320a3234442c442c31343a30302c2c55320a');
INSERT INTO public.upload_files VALUES (43, 15, 'transfers.csv', 33, '\x66726f6d2c746f2c6d6f64652c6d696e757465730a422c442c746178692c35300a');
INSERT INTO public.upload_files VALUES (44, 16, 'depots.csv', 48, '\x73746174696f6e2c6475726174696f6e2c63617061636974790a4d69642c3132302c310a536f7574682c3132302c310a');
INSERT INTO public.upload_files VALUES (45, 16, 'inspections.csv', 83, '\x6c6f636f2c6f726465722c626567696e0a41312c322c323032362d30332d30322031343a33300a41312c342c323032362d30332d30352030383a30300a41322c342c323032362d30332d30342030383a30300a');
INSERT INTO public.upload_files VALUES (46, 16, 'locos.csv', 189, '\x6c6f636f2c747970652c73746174696f6e2c72656164792c6c6173745f696e7370656374696f6e2c726573657276650a41312c412c4d69642c323032362d30332d30322030363a30302c323032362d30322d32382031323a30302c6e6f0a41322c412c536f7574682c323032362d30332d30322030363a30302c323032362d30332d30312032303a30302c6e6f0a42312c422c4d69642c323032362d30332d30322030363a30302c323032362d30332d30312030393a30302c7965730a');
INSERT INTO public.upload_files VALUES (47, 16, 'rules.csv', 50, '\x72756c652c76616c75650a73746172742c323032362d30332d30322030363a30300a706572696f645f686f7572732c31320a');
INSERT INTO public.upload_files VALUES (48, 16, 'tasks.csv', 499, '\x7461736b2c747261696e2c66726f6d2c6465706172747572652c746f2c6172726976616c2c6b696e642c696d706f7274616e63652c74797065732c6c6f636f2c6f726465720a54322c322c536f7574682c323032362d30332d30322030393a30302c4d69642c323032362d30332d30322031313a30302c6861756c2c322c2c41322c310a54342c342c4d69642c323032362d30332d30322031303a30302c4e6f7274682c323032362d30332d30322031323a30302c6861756c2c312c2c41322c320a54312c312c4d69642c323032362d30332d30322031323a30302c536f7574682c323032362d30332d30322031343a30302c6861756c2c322c412c41312c310a4c372c372c4e6f7274682c323032362d30332d30322031333a30302c4d69642c323032362d30332d30322031353a30302c6c696768742c2c2c2c0a4c382c382c4d69642c323032362d30332d30322031333a30302c4e6f7274682c323032362d30332d30322031353a30302c6c696768742c2c2c2c0a54352c352c4e6f7274682c323032362d30332d30322031373a30302c4d69642c323032362d30332d30322031393a30302c6861756c2c312c2c41322c330a54362c362c536f7574682c323032362d30332d30322031393a30302c4d69642c323032362d30332d30322032313a30302c6861756c2c312c2c41312c330a');
INSERT INTO public.upload_files VALUES (49, 16, 'types.csv', 32, '\x747970652c696e7370656374696f6e5f686f7572730a412c37320a422c39360a');
INSERT INTO public.upload_files VALUES (50, 17, 'rules.csv', 50, '\x72756c652c76616c75650a73746172742c323032362d30332d30322030363a30300a706572696f645f686f7572732c31320a');
INSERT INTO public.upload_files VALUES (51, 18, 'crew_costs.csv', 37, '\x637265772c747261696e2c636f73740a416e612c3130332c35300a4465652c3230322c350a');
INSERT INTO public.upload_files VALUES (52, 18, 'crews.csv', 126, '\x637265772c6465706f742c637265775f636f73742c73686f72745f70656e616c74792c70616972696e675f636f73740a416e612c416c6465722c2c2c0a42656e2c416c6465722c313230302c2c31300a4379642c416c6465722c313530302c2c0a4465652c43656461722c2c2c0a456c692c43656461722c2c3230302c0a');
INSERT INTO public.upload_files VALUES (53, 18, 'depots.csv', 18, '\x6465706f740a416c6465720a43656461720a');
INSERT INTO public.upload_files VALUES (54, 18, 'rules.csv', 185, '\x72756c652c76616c75650a686f72697a6f6e5f646179732c320a6379636c69632c7965730a6d696e5f6761702c36300a6d61785f70616972696e672c313035300a6d6f64656c2c7472616e736974696f6e0a7472616e736974696f6e5f70656e616c74792c310a686f6d655f726573742c3231300a6d696e5f776f726b6c6f61642c3432300a6d61785f776f726b6c6f61642c313230300a637265775f636f73742c313030300a73686f72745f70656e616c74792c3530300a');
INSERT INTO public.upload_files VALUES (55, 18, 'trains.csv', 351, '\x747261696e2c66726f6d2c6465706172747572652c746f2c6172726976616c2c646179732c636f73740a3130312c416c6465722c353a30302c42697263682c383a30302c312c0a3130332c416c6465722c353a33302c42697263682c383a33302c312c0a3130352c416c6465722c31363a30302c42697263682c31393a30302c312c0a3130322c42697263682c393a33302c416c6465722c31323a33302c312c0a3130342c42697263682c32303a30302c416c6465722c32333a30302c312c0a3130362c42697263682c32303a33302c416c6465722c32333a33302c312c0a3230312c43656461722c32313a30302c446f67776f6f642c32333a30302c322c0a3230332c43656461722c32323a33302c446f67776f6f642c32343a33302c322c0a3230322c446f67776f6f642c323a30302c43656461722c343a30302c312c3135300a3030372c416c6465722c31323a30302c456c6d2c31343a30302c2c0a');
INSERT INTO public.upload_files VALUES (56, 19, 'rules.csv', 185, '\x72756c652c76616c75650a686f72697a6f6e5f646179732c320a6379636c69632c7965730a6d696e5f6761702c36300a6d61785f70616972696e672c313035300a6d6f64656c2c7472616e736974696f6e0a7472616e736974696f6e5f70656e616c74792c310a686f6d655f726573742c3231300a6d696e5f776f726b6c6f61642c3432300a6d61785f776f726b6c6f61642c313230300a637265775f636f73742c313030300a73686f72745f70656e616c74792c3530300a');
INSERT INTO public.upload_files VALUES (57, 20, 'rules.csv', 58, '\x72756c652c76616c75650a6f626a6563746976652c636f73740a647269766572732c360a73706565642c39300a6d61785f776f726b2c3438300a');
INSERT INTO public.upload_files VALUES (58, 20, 'schedule.csv', 3465, '\x747261696e2c747261636b2c6172726976652c6c656176650a454d5530312c53332c323032362d30332d30322031363a33342c323032362d30332d30322031363a33390a454d5530312c43322c323032362d30332d30322031363a34342c323032362d30332d30322031373a30350a454d5530312c52312c323032362d30332d30322031373a30392c323032362d30332d30322031383a34380a454d5530312c53332c323032362d30332d30322031383a35332c323032362d30332d30322032333a33300a454d5530322c53352c323032362d30332d30322031363a35312c323032362d30332d30322031363a35370a454d5530322c52332c323032362d30332d30322031373a30312c323032362d30332d30322031383a32310a454d5530322c43312c323032362d30332d30322031383a32352c323032362d30332d30322031383a35330a454d5530322c53362c323032362d30332d30322031383a35392c323032362d30332d30322032303a30330a454d5530332c53382c323032362d30332d30322031383a33372c323032362d30332d30322031383a34320a454d5530332c52332c323032362d30332d30322031383a34382c323032362d30332d30322032303a32330a454d5530332c43322c323032362d30332d30322032303a32372c323032362d30332d30322032303a34380a454d5530332c53382c323032362d30332d30322032303a35332c323032362d30332d30322032313a35310a454d5530342c53372c323032362d30332d30322031393a31322c323032362d30332d30322031393a31370a454d5530342c43312c323032362d30332d30322031393a32332c323032362d30332d30322031393a34360a454d5530342c52312c323032362d30332d30322031393a35302c323032362d30332d30322032313a32370a454d5530342c53352c323032362d30332d30322032313a33312c323032362d30332d30322032323a31310a454d5530352c53352c323032362d30332d30322032323a31332c323032362d30332d30322032323a31380a454d5530352c43322c323032362d30332d30322032323a32322c323032362d30332d30322032323a34390a454d5530352c52342c323032362d30332d30322032323a35352c323032362d30332d30332030303a32340a454d5530352c53342c323032362d30332d30332030303a32382c323032362d30332d30332030313a33330a454d5530362c53342c323032362d30332d30322032323a32352c323032362d30332d30322032323a33300a454d5530362c52312c323032362d30332d30322032323a33352c323032362d30332d30332030303a31320a454d5530362c43322c323032362d30332d30332030303a31372c323032362d30332d30332030303a34350a454d5530362c53392c323032362d30332d30332030303a34392c323032362d30332d30332030323a31320a454d5530372c53312c323032362d30332d30322032333a31332c323032362d30332d30322032333a31380a454d5530372c52332c323032362d30332d30322032333a32332c323032362d30332d30332030313a30300a454d5530372c43312c323032362d30332d30332030313a30362c323032362d30332d30332030313a33310a454d5530372c53342c323032362d30332d30332030313a33352c323032362d30332d30332030323a33330a454d5530382c53332c323032362d30332d30322032333a33322c323032362d30332d30322032333a33370a454d5530382c52322c323032362d30332d30322032333a34332c323032362d30332d30332030313a31370a454d5530382c43322c323032362d30332d30332030313a32312c323032362d30332d30332030313a34340a454d5530382c53312c323032362d30332d30332030313a35302c323032362d30332d30332030343a30380a454d5530392c53312c323032362d30332d30322032333a34392c323032362d30332d30332030303a30300a454d5530392c43312c323032362d30332d30332030303a30362c323032362d30332d30332030303a32380a454d5530392c52312c323032362d30332d30332030303a33342c323032362d30332d30332030323a31300a454d5530392c53392c323032362d30332d30332030323a31342c323032362d30332d30332030323a33320a454d5531302c53312c323032362d30332d30332030303a33322c323032362d30332d30332030303a33370a454d5531302c52342c323032362d30332d30332030303a34322c323032362d30332d30332030323a31380a454d5531302c43322c323032362d30332d30332030323a32342c323032362d30332d30332030323a34370a454d5531302c53372c323032362d30332d30332030323a35332c323032362d30332d30332030333a33300a454d5531312c53322c323032362d30332d30332030303a34312c323032362d30332d30332030313a30360a454d5531312c52332c323032362d30332d30332030313a31322c323032362d30332d30332030323a34310a454d5531312c43312c323032362d30332d30332030323a34352c323032362d30332d30332030333a30350a454d5531312c53352c323032362d30332d30332030333a31302c323032362d30332d30332030333a32350a454d5531322c53362c323032362d30332d30332030313a30362c323032362d30332d30332030313a32310a454d5531322c52322c323032362d30332d30332030313a32362c323032362d30332d30332030323a35340a454d5531322c43322c323032362d30332d30332030333a30302c323032362d30332d30332030333a32370a454d5531322c53372c323032362d30332d30332030333a33322c323032362d30332d30332030333a35340a454d5531332c53362c323032362d30332d30332030313a34342c323032362d30332d30332030313a35380a454d5531332c43312c323032362d30332d30332030323a30332c323032362d30332d30332030323a32340a454d5531332c52312c323032362d30332d30332030323a32382c323032362d30332d30332030333a35300a454d5531332c53372c323032362d30332d30332030333a35362c323032362d30332d30332030353a32350a454d5531342c53332c323032362d30332d30332030313a34392c323032362d30332d30332030323a32380a454d5531342c52342c323032362d30332d30332030323a33342c323032362d30332d30332030343a30330a454d5531342c43312c323032362d30332d30332030343a30372c323032362d30332d30332030343a33370a454d5531342c53332c323032362d30332d30332030343a34312c323032362d30332d30332030353a31380a454d5531352c53352c323032362d30332d30332030323a32312c323032362d30332d30332030333a30300a454d5531352c52332c323032362d30332d30332030333a30352c323032362d30332d30332030343a32360a454d5531352c43322c323032362d30332d30332030343a33322c323032362d30332d30332030353a30310a454d5531352c53362c323032362d30332d30332030353a30362c323032362d30332d30332030373a31360a454d5531362c53392c323032362d30332d30332030323a33342c323032362d30332d30332030333a31300a454d5531362c43312c323032362d30332d30332030333a31342c323032362d30332d30332030333a33360a454d5531362c52322c323032362d30332d30332030333a34302c323032362d30332d30332030353a31370a454d5531362c53322c323032362d30332d30332030353a32332c323032362d30332d30332030353a34340a454d5531372c53322c323032362d30332d30332030323a34322c323032362d30332d30332030333a34300a454d5531372c43322c323032362d30332d30332030333a34342c323032362d30332d30332030343a30380a454d5531372c52312c323032362d30332d30332030343a31342c323032362d30332d30332030353a34310a454d5531372c53322c323032362d30332d30332030353a34362c323032362d30332d30332030373a30390a454d5531382c53352c323032362d30332d30332030333a32372c323032362d30332d30332030343a32310a454d5531382c52342c323032362d30332d30332030343a32362c323032362d30332d30332030353a34360a454d5531382c43322c323032362d30332d30332030353a35302c323032362d30332d30332030363a31370a454d5531382c53312c323032362d30332d30332030363a32312c323032362d30332d30332030363a35370a454d5531392c53342c323032362d30332d30332030343a33382c323032362d30332d30332030343a34390a454d5531392c52332c323032362d30332d30332030343a35352c323032362d30332d30332030363a32310a454d5531392c43322c323032362d30332d30332030363a32372c323032362d30332d30332030363a35350a454d5531392c53332c323032362d30332d30332030373a30302c323032362d30332d30332030373a33380a454d5532302c53392c323032362d30332d30332030343a35382c323032362d30332d30332030353a32330a454d5532302c43312c323032362d30332d30332030353a32392c323032362d30332d30332030353a35370a454d5532302c52312c323032362d30332d30332030363a30312c323032362d30332d30332030373a32370a454d5532302c53312c323032362d30332d30332030373a33332c323032362d30332d30332030373a34300a');
INSERT INTO public.upload_files VALUES (59, 20, 'tracks.csv', 411, '\x747261636b2c6b696e642c6e6561722c6661720a52312c7265706169722c5231206e6561722c5231206661720a52322c7265706169722c5232206e6561722c5232206661720a52332c7265706169722c5233206e6561722c5233206661720a52342c7265706169722c5234206e6561722c5234206661720a43312c636c65616e2c4331206e6561722c4331206661720a43322c636c65616e2c4332206e6561722c4332206661720a53312c737461626c696e672c5331206e6561722c5331206661720a53322c737461626c696e672c5332206e6561722c5332206661720a53332c737461626c696e672c5333206e6561722c5333206661720a53342c737461626c696e672c5334206e6561722c5334206661720a53352c737461626c696e672c5335206e6561722c5335206661720a53362c737461626c696e672c5336206e6561722c5336206661720a53372c737461626c696e672c5337206e6561722c5337206661720a53382c737461626c696e672c5338206e6561722c5338206661720a53392c737461626c696e672c5339206e6561722c5339206661720a');
INSERT INTO public.upload_files VALUES (60, 20, 'walkways.csv', 843, '\x66726f6d2c746f2c6d65747265730a5231206e6561722c5231206661722c3234350a5231206e6561722c5232206e6561722c31380a5231206661722c5232206661722c32310a5232206e6561722c5232206661722c3234350a5232206e6561722c5233206e6561722c31380a5232206661722c5233206661722c32310a5233206e6561722c5233206661722c3234350a5233206e6561722c5234206e6561722c31380a5233206661722c5234206661722c32310a5234206e6561722c5234206661722c3234350a5234206e6561722c4331206e6561722c37300a5234206661722c4331206661722c3131350a4331206e6561722c4331206661722c3232300a4331206e6561722c4332206e6561722c32350a4331206661722c4332206661722c32380a4332206e6561722c4332206661722c3232300a4332206e6561722c5331206e6561722c37300a4332206661722c5331206661722c3131350a5331206e6561722c5331206661722c3233300a5331206e6561722c5332206e6561722c31320a5331206661722c5332206661722c31350a5332206e6561722c5332206661722c3233300a5332206e6561722c5333206e6561722c31320a5332206661722c5333206661722c31350a5333206e6561722c5333206661722c3233300a5333206e6561722c5334206e6561722c31320a5333206661722c5334206661722c31350a5334206e6561722c5334206661722c3233300a5334206e6561722c5335206e6561722c31320a5334206661722c5335206661722c31350a5335206e6561722c5335206661722c3233300a5335206e6561722c5336206e6561722c31320a5335206661722c5336206661722c31350a5336206e6561722c5336206661722c3233300a5336206e6561722c5337206e6561722c31320a5336206661722c5337206661722c31350a5337206e6561722c5337206661722c3233300a5337206e6561722c5338206e6561722c31320a5337206661722c5338206661722c31350a5338206e6561722c5338206661722c3233300a5338206e6561722c5339206e6561722c31320a5338206661722c5339206661722c31350a5339206e6561722c5339206661722c3233300a6c6f756e67652c5234206e6561722c3133300a6c6f756e67652c5234206661722c3239300a');
INSERT INTO public.upload_files VALUES (61, 20, 'windows.csv', 81, '\x6f70656e732c636c6f7365730a323032362d30332d30322031363a30302c323032362d30332d30322031373a30300a323032362d30332d30332030303a30302c323032362d30332d30332030313a30300a');
INSERT INTO public.upload_files VALUES (62, 21, 'rules.csv', 58, '\x72756c652c76616c75650a6f626a6563746976652c636f73740a647269766572732c360a73706565642c39300a6d61785f776f726b2c3438300a');
INSERT INTO public.upload_files VALUES (63, 22, 'duties.csv', 113, '\x647574792c6465706f742c6b696e642c636c6f636b5f696e2c636c6f636b5f6f75740a312c426977616e6f2c6461792c363a31302c31333a35350a322c426977616e6f2c6461792c383a32302c31353a32350a342c426977616e6f2c6f7665726e696768742c31373a34302c363a33350a');
INSERT INTO public.upload_files VALUES (64, 22, 'legs.csv', 512, '\x647574792c6461792c61637469766974792c747261696e2c66726f6d2c746f2c73746172742c656e640a312c312c64726976652c334d2c422c432c363a33302c373a30300a312c312c64726976652c344d2c432c422c373a31302c373a34300a312c312c64726976652c364d2c422c412c383a30302c383a34300a312c312c64726976652c374d2c412c422c383a35352c393a33350a312c312c64726976652c394d2c422c432c31323a33302c31333a30300a312c312c64726976652c31304d2c432c422c31333a31302c31333a34300a322c312c7472616e736665722c746178692c422c442c383a34302c393a33300a322c312c64726976652c3231442c442c452c31303a30302c31303a32350a322c312c64726976652c3232442c452c442c31303a33352c31313a30300a322c312c64726976652c3233442c442c452c31333a30302c31333a32350a322c312c64726976652c3234442c452c442c31333a33352c31343a30300a322c312c7472616e736665722c746178692c442c422c31343a32302c31353a31300a342c312c64726976652c31314d2c422c432c31383a30302c31383a33300a342c312c64726976652c31324d2c432c422c31383a34302c31393a31300a342c312c64726976652c31344d2c422c412c32313a34302c32323a32300a342c322c64726976652c314d2c412c422c353a34302c363a32300a');
INSERT INTO public.uploads VALUES (1, 1, '2026-12-25 16:47:19.725836+00', 1, 'railway-tables', 'Tables of Synthetic Railway', '/railways/1', '{}', '{}', '/railways/1');
INSERT INTO public.uploads VALUES (2, 1, '2026-12-25 16:47:22.600983+00', 1, 'basic-plan', 'Basic plan “Drivers”', '/railways/1', '{"crew": "drivers", "days": "daily", "name": "Drivers"}', '{}', '/basic-plans/1');
INSERT INTO public.uploads VALUES (3, 1, '2026-12-25 16:47:23.482874+00', 1, 'roster', 'Drivers of depot Biwano', '/rosters/1?month=2026-09', '{"month": "2026-09-01", "roster": 1}', '{}', '/rosters/1/members');
INSERT INTO public.uploads VALUES (4, 1, '2026-12-25 16:47:24.76409+00', 1, 'phase-timetable', 'Timetable of Phase 1', '/phases/1', '{"note": "Synthetic timetable", "phase": 1}', '{}', '/phases/1');
INSERT INTO public.uploads VALUES (5, 1, '2026-12-25 16:47:25.655854+00', NULL, 'locos-case', 'Synthetic locos', '/incidents/1', '{"name": "Synthetic locos", "incident": 1}', '{}', '/cases/1');
INSERT INTO public.uploads VALUES (6, 1, '2026-12-25 16:47:26.134887+00', NULL, 'pairings-case', 'Synthetic pairings', '/cases', '{"name": "Synthetic pairings", "incident": null}', '{}', '/cases/2');
INSERT INTO public.uploads VALUES (7, 1, '2026-12-25 16:47:26.655045+00', NULL, 'shunting-case', 'Synthetic shunting', '/cases', '{"name": "Synthetic shunting", "incident": null}', '{}', '/cases/3');
INSERT INTO public.uploads VALUES (8, 1, '2026-12-25 16:56:24.152577+00', 1, 'hand-made-plan', 'A plan for Phase 1', '/phases/1', '{"case": 5, "name": "Synthetic plan"}', '{}', '/plans/5');
INSERT INTO public.uploads VALUES (9, 1, '2026-12-25 16:56:24.751663+00', 1, 'railway-tables', 'Tables of Synthetic Railway', '/railways/1', '{}', '{}', NULL);
INSERT INTO public.uploads VALUES (10, 1, '2026-12-25 16:56:24.791371+00', 1, 'basic-plan', 'Basic plan “B”', '/railways/1', '{"crew": "drivers", "days": "holiday", "name": "B"}', '{}', NULL);
INSERT INTO public.uploads VALUES (11, 1, '2026-12-25 16:56:24.840954+00', 1, 'basic-plan-tables', 'Basic plan “Drivers”', '/basic-plans/1', '{"basic_plan": 1}', '{}', NULL);
INSERT INTO public.uploads VALUES (12, 1, '2026-12-25 16:56:24.889176+00', 1, 'roster', 'Drivers of depot Biwano', '/rosters/1?month=2026-10', '{"month": "2026-10-01", "roster": 1}', '{}', NULL);
INSERT INTO public.uploads VALUES (13, 1, '2026-12-25 16:56:24.939681+00', 1, 'phase-timetable', 'Timetable of Phase 1', '/phases/1', '{"note": "Synthetic second timetable", "phase": 1}', '{}', NULL);
INSERT INTO public.uploads VALUES (14, 1, '2026-12-25 16:56:25.01582+00', 1, 'hand-made-plan', 'A plan for Phase 1', '/phases/1', '{"case": 5, "name": "Synthetic second plan"}', '{}', NULL);
INSERT INTO public.uploads VALUES (15, 1, '2026-12-25 16:56:25.162659+00', NULL, 'crew-case', 'Synthetic crew', '/cases/new', '{"name": "Synthetic crew"}', '{}', NULL);
INSERT INTO public.uploads VALUES (16, 1, '2026-12-25 16:56:25.222566+00', NULL, 'locos-case', 'Synthetic', '/incidents/1', '{"name": "Synthetic", "incident": 1}', '{}', NULL);
INSERT INTO public.uploads VALUES (17, 1, '2026-12-25 16:56:25.270646+00', NULL, 'locos-tables', 'Synthetic locos', '/cases/1', '{"case": 1}', '{}', NULL);
INSERT INTO public.uploads VALUES (18, 1, '2026-12-25 16:56:25.334831+00', NULL, 'pairings-case', 'Synthetic', '/cases', '{"name": "Synthetic", "incident": null}', '{}', NULL);
INSERT INTO public.uploads VALUES (19, 1, '2026-12-25 16:56:25.379956+00', NULL, 'pairings-tables', 'Synthetic pairings', '/cases/2', '{"case": 2}', '{}', NULL);
INSERT INTO public.uploads VALUES (20, 1, '2026-12-25 16:56:25.447862+00', NULL, 'shunting-case', 'Synthetic', '/cases', '{"name": "Synthetic", "incident": null}', '{}', NULL);
INSERT INTO public.uploads VALUES (21, 1, '2026-12-25 16:56:25.487457+00', NULL, 'shunting-tables', 'Synthetic shunting', '/cases/3', '{"case": 3}', '{}', NULL);
INSERT INTO public.uploads VALUES (22, 1, '2026-12-25 16:56:25.550281+00', 1, 'earlier-plan', 'An earlier plan for Phase 1', '/phases/1', '{"case": 5, "form": {"caps": {}, "goal": "least_change", "keep": [], "seed": "5", "locks": [], "rules": {}, "previous": "upload", "rejected": [], "time_limit": "", "feedback_of": "", "cost_early_hour": "", "spare_days_percent": "", "unavailable_depots": [], "unavailable_duties": []}}', '{}', NULL);
INSERT INTO public.users VALUES (1, 'admin', 'admin', 'admin', '$argon2id$v=19$m=65536,t=3,p=4$cNOHw6juvL+jQrmwGOaStg$w69hxnJliU2H2NiQyDESoagLx2IgdAC7ESla8p3yDcE', true, false, '2026-12-25 16:47:16.223974+00');
INSERT INTO public.workers VALUES ('machine:19585:f179', '2026-12-25 16:47:46.012288+00', '2026-12-25 16:56:20.803996+00');
SELECT pg_catalog.setval('public.api_tokens_id_seq', 1, true);
SELECT pg_catalog.setval('public.audit_entries_id_seq', 37, true);
SELECT pg_catalog.setval('public.basic_plans_id_seq', 1, true);
SELECT pg_catalog.setval('public.cases_id_seq', 5, true);
SELECT pg_catalog.setval('public.comment_threads_id_seq', 1, true);
SELECT pg_catalog.setval('public.comments_id_seq', 1, true);
SELECT pg_catalog.setval('public.crew_members_id_seq', 2, true);
SELECT pg_catalog.setval('public.duty_verdicts_id_seq', 1, true);
SELECT pg_catalog.setval('public.gtfs_feeds_id_seq', 1, true);
SELECT pg_catalog.setval('public.incidents_id_seq', 1, true);
SELECT pg_catalog.setval('public.mappings_id_seq', 1, false);
SELECT pg_catalog.setval('public.password_attempts_id_seq', 1, false);
SELECT pg_catalog.setval('public.phases_id_seq', 2, true);
SELECT pg_catalog.setval('public.plan_ratings_id_seq', 1, true);
SELECT pg_catalog.setval('public.plans_id_seq', 6, true);
SELECT pg_catalog.setval('public.practitioner_depots_id_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_events_id_seq', 14, true);
SELECT pg_catalog.setval('public.procrastinate_jobs_id_seq', 9, true);
SELECT pg_catalog.setval('public.procrastinate_periodic_defers_id_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_workers_id_seq', 1, true);
SELECT pg_catalog.setval('public.publications_id_seq', 1, true);
SELECT pg_catalog.setval('public.railways_id_seq', 1, true);
SELECT pg_catalog.setval('public.rosters_id_seq', 1, true);
SELECT pg_catalog.setval('public.rule_versions_id_seq', 1, true);
SELECT pg_catalog.setval('public.runs_id_seq', 9, true);
SELECT pg_catalog.setval('public.sign_ins_id_seq', 1, true);
SELECT pg_catalog.setval('public.timetable_versions_id_seq', 1, true);
SELECT pg_catalog.setval('public.upload_files_id_seq', 64, true);
SELECT pg_catalog.setval('public.uploads_id_seq', 22, true);
SELECT pg_catalog.setval('public.users_id_seq', 1, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT pk_api_tokens PRIMARY KEY (id);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT pk_approvals PRIMARY KEY (plan_id, depot);
ALTER TABLE ONLY public.attendance
    ADD CONSTRAINT pk_attendance PRIMARY KEY (member_id, day);
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT pk_audit_entries PRIMARY KEY (id);
ALTER TABLE ONLY public.basic_plans
    ADD CONSTRAINT pk_basic_plans PRIMARY KEY (id);
ALTER TABLE ONLY public.calendar_days
    ADD CONSTRAINT pk_calendar_days PRIMARY KEY (railway_id, day);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT pk_cases PRIMARY KEY (id);
ALTER TABLE ONLY public.closure_drafts
    ADD CONSTRAINT pk_closure_drafts PRIMARY KEY (phase_id);
ALTER TABLE ONLY public.comment_threads
    ADD CONSTRAINT pk_comment_threads PRIMARY KEY (id);
ALTER TABLE ONLY public.comments
    ADD CONSTRAINT pk_comments PRIMARY KEY (id);
ALTER TABLE ONLY public.crew_members
    ADD CONSTRAINT pk_crew_members PRIMARY KEY (id);
ALTER TABLE ONLY public.duty_verdicts
    ADD CONSTRAINT pk_duty_verdicts PRIMARY KEY (id);
ALTER TABLE ONLY public.edit_marks
    ADD CONSTRAINT pk_edit_marks PRIMARY KEY (key);
ALTER TABLE ONLY public.gtfs_feeds
    ADD CONSTRAINT pk_gtfs_feeds PRIMARY KEY (id);
ALTER TABLE ONLY public.incidents
    ADD CONSTRAINT pk_incidents PRIMARY KEY (id);
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT pk_mappings PRIMARY KEY (id);
ALTER TABLE ONLY public.one_time_links
    ADD CONSTRAINT pk_one_time_links PRIMARY KEY (secret_hash);
ALTER TABLE ONLY public.password_attempts
    ADD CONSTRAINT pk_password_attempts PRIMARY KEY (id);
ALTER TABLE ONLY public.phases
    ADD CONSTRAINT pk_phases PRIMARY KEY (id);
ALTER TABLE ONLY public.plan_ratings
    ADD CONSTRAINT pk_plan_ratings PRIMARY KEY (id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT pk_plans PRIMARY KEY (id);
ALTER TABLE ONLY public.practitioner_depots
    ADD CONSTRAINT pk_practitioner_depots PRIMARY KEY (id);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT pk_publications PRIMARY KEY (id);
ALTER TABLE ONLY public.railways
    ADD CONSTRAINT pk_railways PRIMARY KEY (id);
ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT pk_receipts PRIMARY KEY (digest);
ALTER TABLE ONLY public.review_requests
    ADD CONSTRAINT pk_review_requests PRIMARY KEY (plan_id);
ALTER TABLE ONLY public.rosters
    ADD CONSTRAINT pk_rosters PRIMARY KEY (id);
ALTER TABLE ONLY public.rule_versions
    ADD CONSTRAINT pk_rule_versions PRIMARY KEY (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT pk_runs PRIMARY KEY (id);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT pk_sign_ins PRIMARY KEY (id);
ALTER TABLE ONLY public.timetable_versions
    ADD CONSTRAINT pk_timetable_versions PRIMARY KEY (id);
ALTER TABLE ONLY public.upload_files
    ADD CONSTRAINT pk_upload_files PRIMARY KEY (id);
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT pk_uploads PRIMARY KEY (id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT pk_users PRIMARY KEY (id);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (name);
ALTER TABLE ONLY public.procrastinate_events
    ADD CONSTRAINT procrastinate_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.procrastinate_jobs
    ADD CONSTRAINT procrastinate_jobs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_unique UNIQUE (task_name, periodic_id, defer_timestamp);
ALTER TABLE ONLY public.procrastinate_workers
    ADD CONSTRAINT procrastinate_workers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT uq_api_tokens_secret_hash UNIQUE (secret_hash);
ALTER TABLE ONLY public.comments
    ADD CONSTRAINT uq_comments_token UNIQUE (token);
ALTER TABLE ONLY public.crew_members
    ADD CONSTRAINT uq_crew_members_roster_id UNIQUE (roster_id, number);
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT uq_mappings_railway_id UNIQUE (railway_id, key);
ALTER TABLE ONLY public.plan_ratings
    ADD CONSTRAINT uq_plan_ratings_plan_id UNIQUE (plan_id, author_id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT uq_plans_parent_id UNIQUE (parent_id);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT uq_publications_phase_id UNIQUE (phase_id, number);
ALTER TABLE ONLY public.rosters
    ADD CONSTRAINT uq_rosters_railway_id UNIQUE (railway_id, depot, crew);
ALTER TABLE ONLY public.rule_versions
    ADD CONSTRAINT uq_rule_versions_railway_id UNIQUE (railway_id, number);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT uq_sign_ins_secret_hash UNIQUE (secret_hash);
ALTER TABLE ONLY public.timetable_versions
    ADD CONSTRAINT uq_timetable_versions_phase_id UNIQUE (phase_id, number);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT uq_users_name_key UNIQUE (name_key);
CREATE INDEX idx_procrastinate_jobs_worker_not_null ON public.procrastinate_jobs USING btree (worker_id) WHERE ((worker_id IS NOT NULL) AND (status = 'doing'::public.procrastinate_job_status));
CREATE INDEX idx_procrastinate_workers_last_heartbeat ON public.procrastinate_workers USING btree (last_heartbeat);
CREATE INDEX ix_api_tokens_user_id ON public.api_tokens USING btree (user_id);
CREATE INDEX ix_audit_entries_action ON public.audit_entries USING btree (action);
CREATE INDEX ix_audit_entries_user_id ON public.audit_entries USING btree (user_id);
CREATE INDEX ix_basic_plans_railway_id ON public.basic_plans USING btree (railway_id);
CREATE INDEX ix_cases_basic_plan_id ON public.cases USING btree (basic_plan_id);
CREATE INDEX ix_cases_incident_id ON public.cases USING btree (incident_id);
CREATE INDEX ix_cases_phase_id ON public.cases USING btree (phase_id);
CREATE INDEX ix_cases_railway_id ON public.cases USING btree (railway_id);
CREATE INDEX ix_cases_root_id ON public.cases USING btree (root_id);
CREATE INDEX ix_comment_threads_plan_id ON public.comment_threads USING btree (plan_id);
CREATE INDEX ix_comments_thread_id ON public.comments USING btree (thread_id);
CREATE INDEX ix_duty_verdicts_plan_id ON public.duty_verdicts USING btree (plan_id);
CREATE INDEX ix_incidents_railway_id ON public.incidents USING btree (railway_id);
CREATE INDEX ix_phases_basic_plan_id ON public.phases USING btree (basic_plan_id);
CREATE INDEX ix_phases_incident_id ON public.phases USING btree (incident_id);
CREATE INDEX ix_plans_case_id ON public.plans USING btree (case_id);
CREATE INDEX ix_plans_root_id ON public.plans USING btree (root_id);
CREATE INDEX ix_plans_run_id ON public.plans USING btree (run_id);
CREATE INDEX ix_practitioner_depots_user_id ON public.practitioner_depots USING btree (user_id);
CREATE INDEX ix_publications_plan_id ON public.publications USING btree (plan_id);
CREATE INDEX ix_rosters_basic_plan_id ON public.rosters USING btree (basic_plan_id);
CREATE INDEX ix_rosters_holiday_plan_id ON public.rosters USING btree (holiday_plan_id);
CREATE INDEX ix_runs_case_id ON public.runs USING btree (case_id);
CREATE INDEX ix_runs_status ON public.runs USING btree (status);
CREATE INDEX ix_sign_ins_user_id ON public.sign_ins USING btree (user_id);
CREATE INDEX ix_upload_files_upload_id ON public.upload_files USING btree (upload_id);
CREATE UNIQUE INDEX one_published_plan_a_phase ON public.publications USING btree (phase_id) WHERE (superseded_at IS NULL);
CREATE INDEX procrastinate_events_job_id_fkey_v1 ON public.procrastinate_events USING btree (job_id);
CREATE INDEX procrastinate_jobs_id_lock_idx_v1 ON public.procrastinate_jobs USING btree (id, lock) WHERE (status = ANY (ARRAY['todo'::public.procrastinate_job_status, 'doing'::public.procrastinate_job_status]));
CREATE UNIQUE INDEX procrastinate_jobs_lock_idx_v1 ON public.procrastinate_jobs USING btree (lock) WHERE (status = 'doing'::public.procrastinate_job_status);
CREATE INDEX procrastinate_jobs_priority_idx_v1 ON public.procrastinate_jobs USING btree (priority DESC, id) WHERE (status = 'todo'::public.procrastinate_job_status);
CREATE INDEX procrastinate_jobs_queue_name_idx_v1 ON public.procrastinate_jobs USING btree (queue_name);
CREATE UNIQUE INDEX procrastinate_jobs_queueing_lock_idx_v1 ON public.procrastinate_jobs USING btree (queueing_lock) WHERE (status = 'todo'::public.procrastinate_job_status);
CREATE INDEX procrastinate_periodic_defers_job_id_fkey_v1 ON public.procrastinate_periodic_defers USING btree (job_id);
CREATE TRIGGER audit_entries_never_change BEFORE DELETE OR UPDATE ON public.audit_entries FOR EACH ROW EXECUTE FUNCTION public.refuse_update();
CREATE TRIGGER plans_never_change BEFORE UPDATE ON public.plans FOR EACH ROW EXECUTE FUNCTION public.refuse_update();
CREATE TRIGGER procrastinate_jobs_notify_queue_job_aborted_v1 AFTER UPDATE OF abort_requested ON public.procrastinate_jobs FOR EACH ROW WHEN (((old.abort_requested = false) AND (new.abort_requested = true) AND (new.status = 'doing'::public.procrastinate_job_status))) EXECUTE FUNCTION public.procrastinate_notify_queue_abort_job_v1();
CREATE TRIGGER procrastinate_jobs_notify_queue_job_inserted_v1 AFTER INSERT ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.status = 'todo'::public.procrastinate_job_status)) EXECUTE FUNCTION public.procrastinate_notify_queue_job_inserted_v1();
CREATE TRIGGER procrastinate_trigger_abort_requested_events_v1 AFTER UPDATE OF abort_requested ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.abort_requested = true)) EXECUTE FUNCTION public.procrastinate_trigger_abort_requested_events_procedure_v1();
CREATE TRIGGER procrastinate_trigger_delete_jobs_v1 BEFORE DELETE ON public.procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION public.procrastinate_unlink_periodic_defers_v1();
CREATE TRIGGER procrastinate_trigger_scheduled_events_v1 AFTER INSERT OR UPDATE ON public.procrastinate_jobs FOR EACH ROW WHEN (((new.scheduled_at IS NOT NULL) AND (new.status = 'todo'::public.procrastinate_job_status))) EXECUTE FUNCTION public.procrastinate_trigger_function_scheduled_events_v1();
CREATE TRIGGER procrastinate_trigger_status_events_insert_v1 AFTER INSERT ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.status = 'todo'::public.procrastinate_job_status)) EXECUTE FUNCTION public.procrastinate_trigger_function_status_events_insert_v1();
CREATE TRIGGER procrastinate_trigger_status_events_update_v1 AFTER UPDATE OF status ON public.procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION public.procrastinate_trigger_function_status_events_update_v1();
CREATE TRIGGER publications_only_end BEFORE UPDATE ON public.publications FOR EACH ROW WHEN (((old.superseded_at IS NOT NULL) OR ((to_jsonb(old.*) - 'superseded_at'::text) <> (to_jsonb(new.*) - 'superseded_at'::text)))) EXECUTE FUNCTION public.refuse_update();
CREATE TRIGGER rule_versions_never_change BEFORE UPDATE ON public.rule_versions FOR EACH ROW EXECUTE FUNCTION public.refuse_update();
CREATE TRIGGER timetable_versions_never_change BEFORE UPDATE ON public.timetable_versions FOR EACH ROW EXECUTE FUNCTION public.refuse_update();
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT fk_api_tokens_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT fk_approvals_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT fk_approvals_plan_id FOREIGN KEY (plan_id) REFERENCES public.review_requests(plan_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.attendance
    ADD CONSTRAINT fk_attendance_member_id FOREIGN KEY (member_id) REFERENCES public.crew_members(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT fk_audit_entries_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.basic_plans
    ADD CONSTRAINT fk_basic_plans_plan_id FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.basic_plans
    ADD CONSTRAINT fk_basic_plans_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id);
ALTER TABLE ONLY public.calendar_days
    ADD CONSTRAINT fk_calendar_days_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_basic_plan_id FOREIGN KEY (basic_plan_id) REFERENCES public.basic_plans(id);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_incident_id FOREIGN KEY (incident_id) REFERENCES public.incidents(id);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_phase_id FOREIGN KEY (phase_id) REFERENCES public.phases(id);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_root_id FOREIGN KEY (root_id) REFERENCES public.cases(id);
ALTER TABLE ONLY public.closure_drafts
    ADD CONSTRAINT fk_closure_drafts_phase_id FOREIGN KEY (phase_id) REFERENCES public.phases(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.comment_threads
    ADD CONSTRAINT fk_comment_threads_plan_id FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.comment_threads
    ADD CONSTRAINT fk_comment_threads_resolver_id FOREIGN KEY (resolver_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.comments
    ADD CONSTRAINT fk_comments_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.comments
    ADD CONSTRAINT fk_comments_thread_id FOREIGN KEY (thread_id) REFERENCES public.comment_threads(id);
ALTER TABLE ONLY public.crew_members
    ADD CONSTRAINT fk_crew_members_roster_id FOREIGN KEY (roster_id) REFERENCES public.rosters(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.duty_verdicts
    ADD CONSTRAINT fk_duty_verdicts_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.duty_verdicts
    ADD CONSTRAINT fk_duty_verdicts_plan_id FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.edit_marks
    ADD CONSTRAINT fk_edit_marks_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.incidents
    ADD CONSTRAINT fk_incidents_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id);
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT fk_mappings_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT fk_mappings_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.one_time_links
    ADD CONSTRAINT fk_one_time_links_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.phases
    ADD CONSTRAINT fk_phases_basic_plan_id FOREIGN KEY (basic_plan_id) REFERENCES public.basic_plans(id);
ALTER TABLE ONLY public.phases
    ADD CONSTRAINT fk_phases_incident_id FOREIGN KEY (incident_id) REFERENCES public.incidents(id);
ALTER TABLE ONLY public.plan_ratings
    ADD CONSTRAINT fk_plan_ratings_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.plan_ratings
    ADD CONSTRAINT fk_plan_ratings_plan_id FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT fk_plans_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT fk_plans_case_id FOREIGN KEY (case_id) REFERENCES public.cases(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT fk_plans_parent_id FOREIGN KEY (parent_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT fk_plans_root_id FOREIGN KEY (root_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT fk_plans_run_id FOREIGN KEY (run_id) REFERENCES public.runs(id);
ALTER TABLE ONLY public.practitioner_depots
    ADD CONSTRAINT fk_practitioner_depots_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id);
ALTER TABLE ONLY public.practitioner_depots
    ADD CONSTRAINT fk_practitioner_depots_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT fk_publications_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT fk_publications_phase_id FOREIGN KEY (phase_id) REFERENCES public.phases(id);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT fk_publications_plan_id FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.review_requests
    ADD CONSTRAINT fk_review_requests_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.review_requests
    ADD CONSTRAINT fk_review_requests_plan_id FOREIGN KEY (plan_id) REFERENCES public.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rosters
    ADD CONSTRAINT fk_rosters_basic_plan_id FOREIGN KEY (basic_plan_id) REFERENCES public.basic_plans(id);
ALTER TABLE ONLY public.rosters
    ADD CONSTRAINT fk_rosters_holiday_plan_id FOREIGN KEY (holiday_plan_id) REFERENCES public.basic_plans(id);
ALTER TABLE ONLY public.rosters
    ADD CONSTRAINT fk_rosters_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rule_versions
    ADD CONSTRAINT fk_rule_versions_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.rule_versions
    ADD CONSTRAINT fk_rule_versions_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT fk_runs_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT fk_runs_case_id FOREIGN KEY (case_id) REFERENCES public.cases(id);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT fk_sign_ins_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.timetable_versions
    ADD CONSTRAINT fk_timetable_versions_author_id FOREIGN KEY (author_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.timetable_versions
    ADD CONSTRAINT fk_timetable_versions_phase_id FOREIGN KEY (phase_id) REFERENCES public.phases(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.upload_files
    ADD CONSTRAINT fk_upload_files_upload_id FOREIGN KEY (upload_id) REFERENCES public.uploads(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT fk_uploads_railway_id FOREIGN KEY (railway_id) REFERENCES public.railways(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT fk_uploads_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.procrastinate_events
    ADD CONSTRAINT procrastinate_events_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.procrastinate_jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.procrastinate_jobs
    ADD CONSTRAINT procrastinate_jobs_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES public.procrastinate_workers(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.procrastinate_jobs(id);
