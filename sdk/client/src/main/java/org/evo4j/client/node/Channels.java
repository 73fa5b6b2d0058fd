package org.evo4j.client.node;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.LoadBalancerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.NameResolverRegistry;
import io.grpc.TlsChannelCredentials;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.internal.DnsNameResolverProvider;
import io.grpc.internal.PickFirstLoadBalancerProvider;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Opens gRPC channels to nodes. */
public final class Channels {
    private static final int MAX_MESSAGE_SIZE = 32 * 1024 * 1024;

    /** A consensus error travels in the headers, up to three times over. */
    private static final int MAX_HEADER_SIZE = 256 * 1024;

    static {
        // Packing an application into one jar often loses the service files through which gRPC finds these.
        if (LoadBalancerRegistry.getDefaultRegistry().getProvider("pick_first") == null) {
            LoadBalancerRegistry.getDefaultRegistry().register(new PickFirstLoadBalancerProvider());
        }
        if (NameResolverRegistry.getDefaultRegistry().getProviderForScheme("dns") == null) {
            NameResolverRegistry.getDefaultRegistry().register(new DnsNameResolverProvider());
        }
    }

    private final ChannelCredentials tls;

    public Channels(@Nullable KeyStore trustStore) {
        this.tls = trustStore == null ? TlsChannelCredentials.create() : trusting(trustStore);
    }

    /** Throws {@link IllegalArgumentException} for an address that cannot be used. */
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
        if (port > 0xffff) {
            throw new IllegalArgumentException("there is no port " + port);
        }
        // An IPv6 address has brackets, and perhaps a percent sign, which a URI's path must escape.
        String target = "dns:///"
                + address.getHost().replace("%", "%25").replace("[", "%5B").replace("]", "%5D") + ":" + port;
        return IoThreads.assign(
                        NettyChannelBuilder.forTarget(target, secure ? tls : InsecureChannelCredentials.create()))
                .maxInboundMessageSize(MAX_MESSAGE_SIZE)
                .maxInboundMetadataSize(MAX_HEADER_SIZE)
                .disableServiceConfigLookUp()
                .idleTimeout(2, TimeUnit.MINUTES)
                .userAgent("evo4j")
                .directExecutor()
                .build();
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
