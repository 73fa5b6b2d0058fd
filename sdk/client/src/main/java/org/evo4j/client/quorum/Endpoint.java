package org.evo4j.client.quorum;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.client.node.Addresses;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** A trusted HTTP server that answers in JSON, within a time and a size. */
final class Endpoint {
    static final Duration TIMEOUT = Duration.ofSeconds(10);
    static final int MAX_BODY = 4 << 20;

    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

    private final String name;
    private final String base;
    private final Duration timeout;

    record Reply(int status, String body) {}

    /** Java 17 cannot close an HTTP client, so all endpoints share one, made on first use. Its threads are daemons. */
    private static final class Shared {
        static final HttpClient CLIENT = builder().build();
    }

    /** For loopback, which needs no TLS. Loading the default context and its certificates takes a tenth of a second. */
    private static final class SharedPlain {
        static final HttpClient CLIENT = builder()
                .sslContext(new SSLContext(null, null, "none") {})
                .sslParameters(new SSLParameters())
                .build();
    }

    Endpoint(String kind, URI url, Duration timeout) {
        // The URL stays out of this message, since it may hold a password.
        if (url.getHost() == null || url.getUserInfo() != null || url.getQuery() != null || url.getFragment() != null) {
            throw new IllegalArgumentException(
                    "the URL of " + kind + " looks like https://host:port, without credentials or a query");
        }
        if (!"https".equals(url.getScheme()) && !("http".equals(url.getScheme()) && isLoopback(url.getHost()))) {
            throw new IllegalArgumentException(kind + " at " + Addresses.withoutSecrets(url)
                    + " needs https or a loopback address, such as a tunnel's, since keys could be swapped on the way");
        }
        this.base = url.toString().replaceFirst("/+$", "");

        this.name = kind + " at " + Addresses.withoutSecrets(URI.create(base));
        this.timeout = timeout;
    }

    private static HttpClient.Builder builder() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    }

    static boolean isLoopback(String host) {
        return LOOPBACK.matcher(host).matches();
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(base + path)).timeout(timeout);
    }

    /** The asynchronous form answers through the common pool, which the application's own tasks may have filled. */
    Reply send(HttpRequest.Builder request) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            HttpResponse<byte[]> response = (base.startsWith("https:") ? Shared.CLIENT : SharedPlain.CLIENT)
                    .send(
                            request.build(),
                            head -> new BoundedBody(MAX_BODY, Duration.ofNanos(deadline - System.nanoTime())));
            return new Reply(response.statusCode(), new String(response.body(), UTF_8));
        } catch (IOException e) {
            boolean late = e instanceof HttpTimeoutException || e.getCause() instanceof TimeoutException;
            throw new Evo4jException(
                    name
                            + (late
                                    ? " timed out after " + timeout.toMillis() + " ms"
                                    : " failed: " + Json.printable(e.toString())),
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Evo4jException("interrupted while waiting for " + name, e);
        }
    }

    Value json(Reply reply) {
        try {
            return Json.parseRounding(reply.body());
        } catch (DecodeException e) {
            throw new Evo4jException(name + " answered HTTP " + reply.status() + " without JSON", e);
        }
    }

    Evo4jException failure(String problem) {
        return new Evo4jException(name + " " + problem);
    }

    /** Returns a member that is hex of the given size, or nothing if it is anything else. */
    static Optional<Bytes> hex(Value object, String member, int size) {
        return object.get(member)
                .flatMap(Value::asText)
                .map(text -> text.startsWith("0x") ? text.substring(2) : text)
                .filter(text -> text.length() == 2 * size && text.chars().allMatch(HexFormat::isHexDigit))
                .map(Bytes::fromHex);
    }

    @Override
    public String toString() {
        return name;
    }
}
