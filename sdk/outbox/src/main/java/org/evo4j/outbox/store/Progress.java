package org.evo4j.outbox.store;

import java.util.Optional;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.Finding;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.value.Json;

/**
 * What is known of a row's latest nonce.
 *
 * @param finding what proofs said, once it closed
 * @param version which signed version committed or is proved to have been charged for, counted from 0; otherwise -1
 * @param height the block that showed the commit
 * @param error what nodes reported
 * @param problem what a person should know
 * @param reports what nodes said of its hash, if it is parked
 * @param receipt of that. Workers' own queries leave it out
 */
public record Progress(
        Optional<Finding> finding,
        int version,
        long height,
        Optional<ConsensusError> error,
        Optional<String> problem,
        Optional<String> reports,
        Optional<Receipt> receipt) {
    public static final Progress NONE = of(Optional.empty(), -1, 0);

    private static final int MAX_TEXT_LENGTH = 2_000;

    public static Progress committed(int version, long height) {
        return of(Optional.of(Finding.COMMITTED), version, height);
    }

    public static Progress of(Finding finding, Optional<ConsensusError> error) {
        return of(Optional.of(finding), -1, 0).withError(error);
    }

    private static Progress of(Optional<Finding> finding, int version, long height) {
        return new Progress(
                finding, version, height, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    public Progress withError(Optional<ConsensusError> reported) {
        return new Progress(finding, version, height, reported, problem, reports, receipt);
    }

    public Progress withProblem(String words) {
        return new Progress(finding, version, height, error, Optional.of(storable(words)), reports, receipt);
    }

    public Progress withReports(String words) {
        return new Progress(finding, version, height, error, problem, Optional.of(storable(words)), receipt);
    }

    Progress withVersion(int other) {
        return new Progress(finding, other, height, error, problem, reports, receipt);
    }

    /** An outcome that is no commit finds the receipt through its error. */
    public Progress withReceipt(Optional<Receipt> proof) {
        return new Progress(
                finding,
                version,
                height,
                error.map(known -> proof.map(known::withProof).orElse(known)),
                problem,
                reports,
                proof);
    }

    static String storable(String words) {
        return Json.printable(words.substring(0, Math.min(words.length(), MAX_TEXT_LENGTH)));
    }
}
