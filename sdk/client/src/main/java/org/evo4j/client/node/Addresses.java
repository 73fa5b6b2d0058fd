package org.evo4j.client.node;

import java.net.URI;

/** The addresses of servers, in the form that may be logged and stored. */
public final class Addresses {
    private Addresses() {}

    /** Keeps the scheme, the host and the port. Credentials can stand in any other part. */
    public static URI withoutSecrets(URI address) {
        String port = address.getPort() < 0 ? "" : ":" + address.getPort();
        return URI.create(
                address.getScheme() + "://" + address.getHost() + port + ("/".equals(address.getRawPath()) ? "/" : ""));
    }
}
