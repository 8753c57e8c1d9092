package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A guest that runs in a browser's page. Replies and signals go over the page's WebSocket, unless
 * the guest cannot wait on shared memory. Such a guest polls a {@link Mailbox} for them.
 */
final class BrowserGuest implements Guest {
  private final BrowserPage page;
  private final PageResources site;
  private final int number;
  private final Listener listener;
  private final @Nullable Mailbox mailbox;
  private volatile boolean ended;

  BrowserGuest(BrowserPage page, PageResources site, int number, boolean polls, Listener listener) {
    this.page = page;
    this.site = site;
    this.number = number;
    this.listener = listener;
    this.mailbox =
        polls
            ? new Mailbox(site.server(), "guests/" + number + "/", this::deliver, this::end)
            : null;
  }

  void start(RuntimeDirectory distribution, boolean mainThread) {
    Map<String, @Nullable Object> settings = new HashMap<>();
    settings.put("mainThread", mainThread);
    settings.put("runtime", site.publish(distribution));
    settings.put("mailbox", mailbox == null ? null : mailbox.location());
    write(BrowserPage.START, Json.write(settings));
  }

  @Override
  public void send(Frame frame) {
    write(BrowserPage.SEND, frame.encode());
  }

  @Override
  public void reply(Frame frame) {
    if (mailbox != null) {
      mailbox.reply(frame);
    } else {
      write(BrowserPage.REPLY, frame.encode());
    }
  }

  @Override
  public void signal(int signal) {
    if (mailbox != null) {
      mailbox.signal(signal);
    } else {
      write(BrowserPage.SIGNAL, new byte[] {(byte) signal});
    }
  }

  @Override
  public String expose(Path file) {
    return site.publish(file);
  }

  @Override
  public boolean hasPage() {
    return page.runsOnMainThread();
  }

  @Override
  public byte[] screenshot() throws IOException {
    if (ended) {
      throw new IOException("the page has gone");
    }
    return page.screenshot();
  }

  @Override
  public void kill() {
    end("it was stopped");
  }

  private void write(int kind, byte[] body) {
    if (!ended) {
      page.write(kind, number, body);
    }
  }

  synchronized void deliver(Frame frame) {
    if (!ended) {
      listener.onFrame(frame);
    }
  }

  synchronized void end(String reason) {
    if (!ended) {
      ended = true;
      try {
        page.stop(number);
        if (mailbox != null) {
          mailbox.close();
        }
      } finally {
        listener.onEnd(site.redact(reason));
      }
    }
  }
}
