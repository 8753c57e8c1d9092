package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.DefaultFileRegion;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The server's HTTP responses. Each has the headers that make a page cross-origin isolated. */
@SuppressWarnings("FutureReturnValueIgnored") // A write fails only when the browser has gone.
final class Responses {
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "mjs", "text/javascript; charset=utf-8",
          "json", "application/json",
          "wasm", "application/wasm");

  private Responses() {}

  /**
   * Sends bytes that the browser may cache, because the content of their location never changes.
   */
  static void constant(ChannelHandlerContext context, String location, byte[] content) {
    send(context, cached(location, content.length), Unpooled.wrappedBuffer(content));
  }

  /** Sends a file that the browser may cache, because the content of its location never changes. */
  static void file(ChannelHandlerContext context, String location, Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      refuse(context, HttpResponseStatus.NOT_FOUND);
      return;
    }
    long size = Files.size(file);
    send(context, cached(location, size), new DefaultFileRegion(FileChannel.open(file), 0, size));
  }

  static void text(ChannelHandlerContext context, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    send(context, head(HttpResponseStatus.OK, TEXT, bytes.length), Unpooled.wrappedBuffer(bytes));
  }

  static void refuse(ChannelHandlerContext context, HttpResponseStatus status) {
    HttpResponse head = head(status, TEXT, 0);
    head.headers().set("Connection", "close");
    send(context, head, Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }

  private static ChannelFuture send(ChannelHandlerContext context, HttpResponse head, Object body) {
    context.write(head);
    context.write(body);
    return context.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT);
  }

  private static HttpResponse cached(String location, long length) {
    String suffix = location.substring(location.lastIndexOf('.') + 1);
    HttpResponse head =
        head(HttpResponseStatus.OK, TYPES.getOrDefault(suffix, "application/octet-stream"), length);
    head.headers().set("Cache-Control", "private, max-age=86400, immutable");
    return head;
  }

  private static HttpResponse head(HttpResponseStatus status, String type, long length) {
    HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, status);
    head.headers()
        .set("Content-Type", type)
        .set("Content-Length", length)
        .set("Cache-Control", "no-store")
        .set("Cross-Origin-Opener-Policy", "same-origin")
        .set("Cross-Origin-Embedder-Policy", "require-corp")
        // The requests that a test makes must not leak the token in their Referer header.
        .set("Referrer-Policy", "no-referrer");
    return head;
  }
}
