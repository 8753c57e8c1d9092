package io.github.junitpyodide.internal.engine.browser;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;

/**
 * Pings the browser, and closes the WebSocket if several pings go unanswered. A browser on another
 * host can vanish without closing its connection. A live browser answers pings even while its page
 * is busy.
 */
final class Heartbeat extends IdleStateHandler {
  private static final int SECONDS_BETWEEN_PINGS = 15;
  private static final int MAX_UNANSWERED = 3;

  private int unanswered;

  Heartbeat() {
    super(SECONDS_BETWEEN_PINGS, 0, 0);
  }

  @Override
  protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
    unanswered = event.isFirst() ? 0 : unanswered + 1;
    var unused =
        unanswered < MAX_UNANSWERED
            ? context.channel().writeAndFlush(new PingWebSocketFrame())
            : context.close();
  }
}
