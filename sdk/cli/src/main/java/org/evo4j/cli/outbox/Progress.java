package org.evo4j.cli.outbox;

import java.util.function.LongSupplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.evo4j.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** A bar on a screen, and nothing anywhere else. */
final class Progress implements AutoCloseable {
    private static final int WIDTH = 78;

    private final Terminal terminal;
    private final @Nullable ProgressBar bar;

    /** The total is asked for only if it will be shown. It is -1 if unknown. */
    Progress(Terminal terminal, LongSupplier total) {
        this.terminal = terminal;
        this.bar = !terminal.isWatched()
                ? null
                : new ProgressBarBuilder()
                        .setTaskName("Writes")
                        .setInitialMax(total.getAsLong())
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(200)
                        .setConsumer(new DelegatingProgressBarConsumer(terminal::status, WIDTH))
                        .build();
    }

    void advance(long steps) {
        if (bar != null) {
            bar.stepBy(steps);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            terminal.status("");
        }
    }
}
