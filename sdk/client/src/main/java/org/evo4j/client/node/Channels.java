package org.evo4j.client.node;

import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.TlsChannelCredentials;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Opens the one gRPC channel that all calls to a node share. */
public final class Channels {
    private static final int MAX_MESSAGE_SIZE = 32 * 1024 * 1024;

    /** A consensus error travels in the headers, up to three times over. */
    private static final int MAX_HEADER_SIZE = 256 * 1024;

    private final ChannelCredentials tls;
    private final @Nullable Executor executor;

    public Channels(@Nullable KeyStore trustStore, @Nullable Executor executor) {
        this.tls = trustStore == null ? TlsChannelCredentials.create() : trusting(trustStore);
        this.executor = executor;
    }

    ManagedChannel open(URI address) {
        if (address.getScheme().equals("inprocess")) {
            return InProcessChannelBuilder.forName(address.getAuthority())
                    .directExecutor()
                    .disableRetry()
                    .idleTimeout(31, TimeUnit.DAYS)
                    .build();
        }
        boolean secure = address.getScheme().equals("https");
        int port = address.getPort() >= 0 ? address.getPort() : secure ? 443 : 80;
        ManagedChannelBuilder<?> channel = Grpc.newChannelBuilder(
                        "dns:///" + address.getHost() + ":" + port, secure ? tls : InsecureChannelCredentials.create())
                .maxInboundMessageSize(MAX_MESSAGE_SIZE)
                .maxInboundMetadataSize(MAX_HEADER_SIZE)
                .disableServiceConfigLookUp()
                .idleTimeout(2, TimeUnit.MINUTES)
                .userAgent("evo4j");
        return (executor == null ? channel.directExecutor() : channel.executor(executor)).build();
    }

    private static ChannelCredentials trusting(KeyStore trustStore) {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trustStore);
            return TlsChannelCredentials.newBuilder()
                    .trustManager(trust.getTrustManagers())
                    .build();
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("the trust store cannot be used; has it been loaded?", e);
        }
    }
}
