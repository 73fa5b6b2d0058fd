package org.evo4j.testkit;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.proof.QuorumKeys;

/** The quorum that signs now, and the source from which clients learn quorums' keys. Thread-safe. */
final class Quorums implements QuorumKeys {
    private int oldest;
    private int current;
    private int published;
    private KeySource source = KeySource.CURRENT;

    synchronized Quorum current() {
        return new Quorum(current);
    }

    synchronized void rotate() {
        current++;
        setSource(source);
    }

    /** Makes the source forget every quorum before the current one. */
    synchronized void retireEarlier() {
        oldest = current;
    }

    synchronized void setSource(KeySource source) {
        this.source = source;
        published = source == KeySource.CURRENT ? current : published;
    }

    /** Returns what the source lists, newest first. */
    synchronized List<Quorum> listed() {
        if (source == KeySource.DOWN) {
            throw new Evo4jException("the devnet's source of quorum keys is down");
        }
        return IntStream.rangeClosed(0, published - oldest)
                .mapToObj(age -> new Quorum(published - age))
                .toList();
    }

    @Override
    public Optional<Bytes> publicKey(int quorumType, Bytes quorumHash) {
        return listed().stream()
                .filter(quorum -> quorumType == Quorum.TYPE && quorum.hash().equals(quorumHash))
                .findFirst()
                .map(Quorum::publicKey);
    }
}
