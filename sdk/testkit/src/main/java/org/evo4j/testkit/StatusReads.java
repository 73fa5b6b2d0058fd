package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import org.evo4j.proto.QuorumsResponse;
import org.evo4j.proto.StatusResponse;

/** What a node says about itself and the quorum. */
record StatusReads(Cluster cluster, DevnetNode node) {
    private static final String SOFTWARE = "0.0.0-devnet";

    StatusResponse status(Reply reply) {
        Block view = node.view(reply);
        long peak = cluster.ledger.tip().info.height();
        StatusResponse.V0.Builder status = StatusResponse.V0.newBuilder();
        status.getVersionsBuilder()
                .getSoftwareBuilder()
                .setDapi(SOFTWARE)
                .setDrive(SOFTWARE)
                .setTenderdash(SOFTWARE);
        int protocol = view.info.protocol().number();
        StatusResponse.Protocols.Builder protocols = status.getVersionsBuilder().getProtocolsBuilder();
        protocols.getTenderdashBuilder().setP2P(10).setBlock(HashedBlock.VERSION);
        protocols.getDriveBuilder().setLatest(protocol).setCurrent(protocol).setNextEpoch(protocol);
        ByteString proTxHash = DevnetNode.proTxHash(node.number);
        status.getNodeBuilder().setId(proTxHash.substring(0, 20)).setProTxHash(proTxHash);
        status.getChainBuilder()
                .setCatchingUp(view.info.height() < peak)
                .setLatestBlockHash(view.hashed().id.getHash())
                .setLatestAppHash(ByteString.copyFrom(view.state.grove().rootHash()))
                .setLatestHeight(view.info.height())
                .setEarliestHeight(1)
                .setHighestPeerHeight(peak)
                .setCoreHeight((int) view.info.coreHeight());
        status.getNetworkBuilder()
                .setChainId(view.info.chainId())
                .setCount(cluster.nodes.size() - 1)
                .setListening(true);
        status.getTimeBuilder()
                .setLocalSeconds(cluster.timeline.now().getEpochSecond())
                .setBlockMs(view.info.time().toEpochMilli())
                .setGenesisMs(cluster.ledger.genesis.toEpochMilli());
        return StatusResponse.newBuilder().setV0(status).build();
    }

    QuorumsResponse quorums(Reply reply) {
        Block view = node.view(reply);
        ByteString hash = ByteString.copyFrom(view.quorum.hash().toArray());
        QuorumsResponse.Quorum.Builder quorum = QuorumsResponse.Quorum.newBuilder()
                .setHash(hash)
                .setCoreHeight((int) view.info.coreHeight())
                .setPublicKey(ByteString.copyFrom(view.quorum.publicKey().toArray()));
        cluster.nodes.forEach(member -> quorum.addMembersBuilder()
                .setProTxHash(DevnetNode.proTxHash(member.number))
                .setIp("127.0.0.1"));
        return QuorumsResponse.newBuilder()
                .setV0(QuorumsResponse.V0
                        .newBuilder()
                        .addQuorumHashes(hash)
                        .setCurrentQuorumHash(hash)
                        .addQuorums(quorum)
                        .setLastProposer(DevnetNode.proTxHash(view.proposer))
                        .setMetadata(view.metadata()))
                .build();
    }
}
