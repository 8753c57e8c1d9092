package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.support.Threads;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufInputStream;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.ReferenceCountUtil;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;

/**
 * An HTTP server that serves only the locations that were registered with it. Every URL starts with
 * a random token. No part of a request ever becomes a path on disk.
 */
final class PageServer {

  /** An open WebSocket. */
  interface Socket {
    /** Sends the parts as one message, without waiting. */
    void send(byte[]... parts);
  }

  /** Receives the events of one WebSocket, on the server's thread. */
  interface SocketListener {
    void onOpen(Socket socket, String query);

    void onPacket(DataInputStream packet) throws IOException;

    void onClose(String reason);
  }

  /** Answers a POST with text. */
  interface Question {
    CompletableFuture<String> ask(DataInputStream body) throws IOException;
  }

  /** Handles the requests for one location. */
  interface Route {
    void handle(ChannelHandlerContext context, FullHttpRequest request) throws IOException;
  }

  private final String root = "/" + UUID.randomUUID() + "/";
  private final Map<String, Route> routes = new ConcurrentHashMap<>();
  private final int port;

  PageServer(InetSocketAddress address) throws IOException {
    EventLoopGroup loop =
        new MultiThreadIoEventLoopGroup(
            1,
            (ThreadFactory) work -> Threads.daemon("server", work, 0),
            NioIoHandler.newFactory());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel
                        .pipeline()
                        .addLast(
                            new HttpServerCodec(),
                            new TokenCheck(),
                            new HttpObjectAggregator(Frame.LARGEST),
                            new Router());
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      var unused = loop.shutdownGracefully();
      throw new IOException(address.isUnresolved() ? "no such host" : bound.cause().getMessage());
    }
    port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  int port() {
    return port;
  }

  /** Returns the path with which every URL starts, which is the token between two slashes. */
  String root() {
    return root;
  }

  void serve(String location, byte[] content) {
    routes.put(location, (context, request) -> Responses.constant(context, location, content));
  }

  void serve(String location, Path file) {
    routes.put(location, (context, request) -> Responses.file(context, location, file));
  }

  void answer(String location, Question question) {
    routes.put(
        location,
        (context, request) -> {
          var unused =
              question
                  .ask(new DataInputStream(new ByteBufInputStream(request.content())))
                  .thenAccept(text -> Responses.text(context, text));
        });
  }

  /** Accepts a single WebSocket connection at a location, and then removes that location. */
  void expectSocket(String location, SocketListener listener) {
    routes.put(
        location,
        (context, request) -> {
          remove(location);
          PageSocket.accept(context, request, listener);
        });
  }

  void remove(String location) {
    routes.remove(location);
  }

  /** Refuses a request that lacks the token, before the request's body is read. */
  private final class TokenCheck extends ChannelInboundHandlerAdapter {
    private boolean refused;

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (!refused && message instanceof HttpRequest request && !hasToken(request.uri())) {
        refused = true;
        Responses.refuse(context, HttpResponseStatus.FORBIDDEN);
      }
      if (refused) {
        ReferenceCountUtil.release(message);
      } else {
        context.fireChannelRead(message);
      }
    }

    private boolean hasToken(String uri) {
      return MessageDigest.isEqual(
          root.getBytes(UTF_8),
          uri.substring(0, Math.min(uri.length(), root.length())).getBytes(UTF_8));
    }
  }

  private final class Router extends SimpleChannelInboundHandler<FullHttpRequest> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request)
        throws IOException {
      Route route =
          routes.get(new QueryStringDecoder(request.uri()).rawPath().substring(root.length()));
      if (route == null || request.decoderResult().isFailure()) {
        Responses.refuse(context, HttpResponseStatus.NOT_FOUND);
      } else {
        route.handle(context, request);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      var unused = context.close();
    }
  }
}
