package io.github.junitpyodide.internal.engine.browser;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;

/**
 * Closes a WebSocket whose browser has vanished without closing it, as one on another host can. A
 * browser answers a ping even while its page computes.
 */
final class Heartbeat extends IdleStateHandler {
  private static final int SECONDS_BETWEEN_PINGS = 15;
  private static final int MOST_UNANSWERED = 3;

  private int unanswered;

  Heartbeat() {
    super(SECONDS_BETWEEN_PINGS, 0, 0);
  }

  @Override
  protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
    unanswered = event.isFirst() ? 0 : unanswered + 1;
    var unused =
        unanswered < MOST_UNANSWERED
            ? context.channel().writeAndFlush(new PingWebSocketFrame())
            : context.close();
  }
}
