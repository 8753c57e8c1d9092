package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.engine.Frame;
import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.io.DataInputStream;
import java.io.IOException;

/** The JVM's end of a page's WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class PageSocket extends SimpleChannelInboundHandler<WebSocketFrame> {
  private final PageServer.SocketListener listener;
  private String reason = "the browser or its tab has died, or the page was left";

  private PageSocket(PageServer.SocketListener listener) {
    this.listener = listener;
  }

  /** Upgrades the connection of an HTTP request to a WebSocket. */
  static void accept(
      ChannelHandlerContext context, FullHttpRequest request, PageServer.SocketListener listener) {
    Channel channel = context.channel();
    String query = new QueryStringDecoder(request.uri()).rawQuery();
    channel.pipeline().remove(context.handler());
    channel
        .pipeline()
        .addLast(new WebSocketFrameAggregator(Frame.LARGEST), new PageSocket(listener));
    channel.pipeline().addFirst(new Heartbeat());
    PageServer.Socket socket =
        parts -> channel.writeAndFlush(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(parts)));
    try {
      new WebSocketServerHandshaker13(request.uri(), null, false, Frame.LARGEST)
          .handshake(channel, request)
          .addListener(done -> listener.onOpen(socket, query));
    } catch (WebSocketHandshakeException e) {
      channel.close();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame)
      throws IOException {
    if (frame instanceof BinaryWebSocketFrame) {
      listener.onPacket(new DataInputStream(new ByteBufInputStream(frame.content())));
    } else if (frame instanceof PingWebSocketFrame) {
      context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
    } else if (frame instanceof CloseWebSocketFrame) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      reason = "it sent more than the JVM's memory holds";
    } else if (!(cause instanceof IOException)) {
      reason = "the JVM could not read from the page: " + cause;
    }
    context.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    listener.onClose(reason);
  }
}
