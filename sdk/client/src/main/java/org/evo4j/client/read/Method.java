package org.evo4j.client.read;

import com.google.protobuf.InvalidProtocolBufferException;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import org.evo4j.DecodeException;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.value.Json;

/** The methods whose answers can be proved. They are called with plain bytes, so that a receipt holds what was sent. */
public enum Method {
    IDENTITY(PlatformGrpc.getGetIdentityMethod()),
    IDENTITY_BY_KEY_HASH(PlatformGrpc.getGetIdentityByPublicKeyHashMethod()),
    IDENTITY_BY_SHARED_KEY_HASH(PlatformGrpc.getGetIdentityByNonUniquePublicKeyHashMethod()),
    KEYS(PlatformGrpc.getGetIdentityKeysMethod()),
    BALANCE(PlatformGrpc.getGetIdentityBalanceMethod()),
    BALANCE_AND_REVISION(PlatformGrpc.getGetIdentityBalanceAndRevisionMethod()),
    IDENTITY_NONCE(PlatformGrpc.getGetIdentityNonceMethod()),
    CONTRACT_NONCE(PlatformGrpc.getGetIdentityContractNonceMethod()),
    ADDRESS(PlatformGrpc.getGetAddressInfoMethod()),
    ADDRESSES(PlatformGrpc.getGetAddressesInfosMethod()),
    CONTRACT(PlatformGrpc.getGetDataContractMethod()),
    CONTRACTS(PlatformGrpc.getGetDataContractsMethod()),
    CONTRACT_HISTORY(PlatformGrpc.getGetDataContractHistoryMethod()),
    DOCUMENTS(PlatformGrpc.getGetDocumentsMethod()),
    TOKEN_BALANCES_OF_IDENTITY(PlatformGrpc.getGetIdentityTokenBalancesMethod()),
    TOKEN_BALANCES(PlatformGrpc.getGetIdentitiesTokenBalancesMethod()),
    TOKEN_INFOS_OF_IDENTITY(PlatformGrpc.getGetIdentityTokenInfosMethod()),
    TOKEN_INFOS(PlatformGrpc.getGetIdentitiesTokenInfosMethod()),
    TOKEN_STATUSES(PlatformGrpc.getGetTokenStatusesMethod()),
    TOKEN_PRICES(PlatformGrpc.getGetTokenDirectPurchasePricesMethod()),
    TOKEN_SUPPLY(PlatformGrpc.getGetTokenTotalSupplyMethod()),
    TOKEN_CONTRACT_INFO(PlatformGrpc.getGetTokenContractInfoMethod()),
    GROUP_ACTION_SIGNERS(PlatformGrpc.getGetGroupActionSignersMethod()),
    VOTE_STATE(PlatformGrpc.getGetContestedResourceVoteStateMethod()),
    WAIT(PlatformGrpc.getWaitForStateTransitionResultMethod()),
    OWNER_TRANSACTIONS(PlatformGrpc.getGetOwnerTransactionsInBlockMethod()),
    BLOCKS(PlatformGrpc.getGetBlocksMethod());

    private final String rpcName;

    Method(MethodDescriptor<?, ?> typed) {
        this.rpcName = Objects.requireNonNull(typed.getBareMethodName());
    }

    public static Method named(String rpcName) {
        return Arrays.stream(values())
                .filter(method -> method.rpcName.equals(rpcName))
                .findFirst()
                .orElseThrow(
                        () -> new DecodeException("cannot verify method " + Json.printable(rpcName) + "; use one of "
                                + Arrays.stream(values()).map(Method::rpcName).toList()));
    }

    public String rpcName() {
        return rpcName;
    }

    /** Whether it proves what a block holds, and not the state after it. */
    public boolean provesBlock() {
        return this == OWNER_TRANSACTIONS || this == BLOCKS;
    }

    DecodeException notItsRequest(InvalidProtocolBufferException cause) {
        return new DecodeException("the request is not one of " + rpcName, cause);
    }

    MethodDescriptor<byte[], byte[]> descriptor() {
        return MethodDescriptor.newBuilder(Raw.INSTANCE, Raw.INSTANCE)
                .setType(MethodDescriptor.MethodType.UNARY)
                .setFullMethodName(MethodDescriptor.generateFullMethodName(PlatformGrpc.SERVICE_NAME, rpcName))
                .build();
    }

    private enum Raw implements MethodDescriptor.Marshaller<byte[]> {
        INSTANCE;

        @Override
        public InputStream stream(byte[] bytes) {
            return new ByteArrayInputStream(bytes);
        }

        @Override
        public byte[] parse(InputStream stream) {
            try {
                return stream.readAllBytes();
            } catch (IOException e) {
                throw Status.INTERNAL
                        .withDescription("unreadable answer")
                        .withCause(e)
                        .asRuntimeException();
            }
        }
    }
}
