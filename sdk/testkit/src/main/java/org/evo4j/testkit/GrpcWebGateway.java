package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.codec.ByteWriter;

/** Serves gRPC-web over HTTP/1.1, in binary or text, by passing each call to a node. */
final class GrpcWebGateway implements HttpHandler {
    private static final int MAX_REQUEST_SIZE = 4 << 20;
    private static final int FRAME_HEADER_SIZE = 5;
    private static final int TRAILER_FRAME = 0x80;
    private static final Pattern TIMEOUT = Pattern.compile("(\\d{1,8})([HMSmun])");
    private static final Map<String, TimeUnit> UNITS = Map.of(
            "H", TimeUnit.HOURS,
            "M", TimeUnit.MINUTES,
            "S", TimeUnit.SECONDS,
            "m", TimeUnit.MILLISECONDS,
            "u", TimeUnit.MICROSECONDS,
            "n", TimeUnit.NANOSECONDS);

    private final Channel node;

    GrpcWebGateway(Channel node) {
        this.node = node;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String type = exchange.getRequestHeaders().getFirst("content-type");
            if (!exchange.getRequestMethod().equals("POST")
                    || type == null
                    || !type.startsWith("application/grpc-web")) {
                exchange.sendResponseHeaders(415, -1);
                return;
            }
            boolean text = type.startsWith("application/grpc-web-text");
            exchange.getResponseHeaders()
                    .set("content-type", text ? "application/grpc-web-text+proto" : "application/grpc-web+proto");
            try {
                byte[] body = frames(call(exchange, unframe(exchange.getRequestBody(), text)));
                byte[] encoded = text ? Base64.getEncoder().encode(body) : body;
                exchange.sendResponseHeaders(200, encoded.length);
                exchange.getResponseBody().write(encoded);
            } catch (StatusRuntimeException e) {
                describe(e, exchange.getResponseHeaders());
                exchange.sendResponseHeaders(200, -1);
            }
        }
    }

    private byte[] call(HttpExchange exchange, byte[] request) {
        // The official SDK starts the path with two slashes, which a URI takes for a host.
        String name = exchange.getRequestURI().toString().replaceFirst("^/+", "");
        MethodDescriptor<byte[], byte[]> method = MethodDescriptor.newBuilder(new Raw(), new Raw())
                .setType(MethodDescriptor.MethodType.UNARY)
                .setFullMethodName(name)
                .build();
        CallOptions options = CallOptions.DEFAULT;
        Matcher timeout =
                TIMEOUT.matcher(String.valueOf(exchange.getRequestHeaders().getFirst("grpc-timeout")));
        if (timeout.matches()) {
            options = options.withDeadlineAfter(
                    Long.parseLong(timeout.group(1)), requireNonNull(UNITS.get(timeout.group(2))));
        }
        return ClientCalls.blockingUnaryCall(node, method, options, request);
    }

    private static byte[] unframe(InputStream in, boolean text) throws IOException {
        byte[] body = in.readNBytes(MAX_REQUEST_SIZE);
        try {
            body = text ? Base64.getDecoder().decode(body) : body;
        } catch (IllegalArgumentException e) {
            throw NodeErrors.of(Status.INVALID_ARGUMENT, "the body is not base64");
        }
        if (body.length < FRAME_HEADER_SIZE
                || body[0] != 0
                || ByteBuffer.wrap(body).getInt(1) != body.length - FRAME_HEADER_SIZE) {
            throw NodeErrors.of(Status.INVALID_ARGUMENT, "the body is not one uncompressed frame of at most 4 MiB");
        }
        return Arrays.copyOfRange(body, FRAME_HEADER_SIZE, body.length);
    }

    private static byte[] frames(byte[] message) {
        byte[] trailers = "grpc-status:0\r\n".getBytes(US_ASCII);
        return new ByteWriter()
                .u8(0)
                .fixed(message.length, 4)
                .raw(message)
                .u8(TRAILER_FRAME)
                .fixed(trailers.length, 4)
                .raw(trailers)
                .toArray();
    }

    private static void describe(StatusRuntimeException error, Headers headers) {
        headers.set("grpc-status", Integer.toString(error.getStatus().getCode().value()));
        headers.set(
                "grpc-message", percentEncode(Objects.toString(error.getStatus().getDescription(), "")));
        Metadata trailers = Objects.requireNonNullElseGet(error.getTrailers(), Metadata::new);
        for (String key : trailers.keys()) {
            headers.set(
                    key,
                    key.endsWith(Metadata.BINARY_HEADER_SUFFIX)
                            ? Base64.getEncoder()
                                    .withoutPadding()
                                    .encodeToString(trailers.get(Metadata.Key.of(key, Metadata.BINARY_BYTE_MARSHALLER)))
                            : trailers.get(Metadata.Key.of(key, Metadata.ASCII_STRING_MARSHALLER)));
        }
    }

    private static String percentEncode(String message) {
        StringBuilder out = new StringBuilder();
        for (byte b : message.getBytes(UTF_8)) {
            out.append(b >= ' ' && b < 0x7f && b != '%' ? String.valueOf((char) b) : String.format("%%%02X", b));
        }
        return out.toString();
    }

    private static final class Raw implements MethodDescriptor.Marshaller<byte[]> {
        @Override
        public InputStream stream(byte[] message) {
            return new ByteArrayInputStream(message);
        }

        @Override
        public byte[] parse(InputStream in) {
            try {
                return in.readAllBytes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
