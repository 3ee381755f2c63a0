package org.pincer;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;

/**
 * Tells a progress monitor which stage is running. The native library calls nothing back, so a timer asks it.
 * Tasks never nest, and the last has stopped when the question returns.
 */
final class ProgressReporter {
    private static final long PERIOD_MILLISECONDS = 100;

    /** Its thread starts with the first monitor, and ends when idle. */
    private static final class Clock {
        static final ScheduledThreadPoolExecutor TIMER = new ScheduledThreadPoolExecutor(1, work -> {
            Thread thread = new Thread(work, "pincer-progress");
            thread.setDaemon(true);
            return thread;
        });

        static {
            TIMER.setRemoveOnCancelPolicy(true);
            TIMER.setKeepAliveTime(10, TimeUnit.SECONDS);
            TIMER.allowCoreThreadTimeOut(true);
        }
    }

    /** Null if nobody listens. */
    private final ReasonerProgressMonitor monitor;
    private final NativeSession session;
    private Future<?> polling;
    private String task;

    ProgressReporter(ReasonerProgressMonitor monitor, NativeSession session) {
        this.monitor = monitor != null && monitor.getClass() == NullReasonerProgressMonitor.class ? null : monitor;
        this.session = session;
    }

    /** Reports the stages of a question, if it takes long enough to notice. */
    synchronized void watch() {
        if (monitor != null && polling == null) {
            polling = Clock.TIMER.scheduleWithFixedDelay(
                    this::poll, PERIOD_MILLISECONDS, PERIOD_MILLISECONDS, TimeUnit.MILLISECONDS);
        }
    }

    /** Starts a task at once. */
    synchronized void show(String name) {
        if (monitor != null && !name.equals(task)) {
            stopTask();
            task = name;
            monitor.reasonerTaskStarted(name);
            monitor.reasonerTaskBusy();
        }
    }

    synchronized void finish() {
        if (polling != null) {
            polling.cancel(false);
            polling = null;
        }
        stopTask();
    }

    private synchronized void poll() {
        Reply progress = polling == null ? null : session.progress();
        if (progress != null && progress.flag()) {
            show(progress.string());
            int done = progress.word();
            int total = progress.word();
            if (total > 0) {
                monitor.reasonerTaskProgressChanged(done, total);
            }
        }
    }

    private void stopTask() {
        if (task != null) {
            task = null;
            monitor.reasonerTaskStopped();
        }
    }
}
