package io.github.junitpyodide.internal.engine.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class HeartbeatTest {

  private static void keepSilent(EmbeddedChannel channel, int seconds) {
    for (int second = 0; second < seconds; second++) {
      channel.advanceTimeBy(1, TimeUnit.SECONDS);
      channel.runPendingTasks();
    }
  }

  @Test
  void onlyABrowserThatAnswersNoPingIsGivenUp() {
    EmbeddedChannel channel = new EmbeddedChannel(new Heartbeat());
    for (int turn = 0; turn < 3; turn++) {
      keepSilent(channel, 50);
      assertThat(channel.<Object>readOutbound()).isInstanceOf(PingWebSocketFrame.class);
      channel.writeInbound(new PongWebSocketFrame());
    }
    assertThat(channel.isOpen()).isTrue();
    keepSilent(channel, 70);
    assertThat(channel.isOpen()).isFalse();
  }
}
