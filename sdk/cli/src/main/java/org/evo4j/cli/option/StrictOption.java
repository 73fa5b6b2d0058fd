package org.evo4j.cli.option;

import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.PlatformClient;
import picocli.CommandLine.Option;

/** {@code --strict-protocol}: what to do on a network that is newer than this release. */
public final class StrictOption {
    @Option(
            names = "--strict-protocol",
            description =
                    "Sign nothing on a protocol that this release does not know. Default: warn, and go by the newest known rules.")
    boolean strict;

    /** Starts a client that warns of an unknown protocol. */
    public ClientBuilder client(Network network, Terminal terminal) {
        ClientBuilder builder = PlatformClient.builder(network).observer(new ClientObserver() {
            @Override
            public void onUnknownProtocol(ProtocolVersion protocol) {
                terminal.warn("the network runs protocol " + protocol + ", and this release knows the rules up to "
                        + ProtocolVersion.LATEST + (strict ? ", so it signs nothing" : ", so it goes on by those")
                        + "; upgrade evo4j");
            }
        });
        return strict ? builder.strictProtocol() : builder;
    }

    /** Returns the version to plan a contract for. A plan refuses an unknown one. */
    public ProtocolVersion rules(PlatformClient client) {
        ProtocolVersion protocol = client.latestBlock().protocol();
        return strict ? protocol : protocol.orNewestKnown();
    }
}
