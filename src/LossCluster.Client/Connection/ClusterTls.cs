using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using Orleans.Connections.Security;

namespace LossCluster.Client.Connection;

/// <summary>Mutual TLS in which a peer is anyone whose certificate the cluster's own authority signed.</summary>
internal sealed class ClusterTls
{
    private readonly X509Certificate2 _authority;

    public ClusterTls(Fields tls, Func<Setting, SourceFile> read)
    {
        Setting authority = tls.Required("authority"), certificate = tls.Required("certificate");
        _authority = Parse(authority, "is not a certificate in PEM form", () => X509Certificate2.CreateFromPem(read(authority).Text));
        using var pair = Parse(
            certificate,
            "and its key are not a matching pair in PEM form, without a passphrase",
            () => X509Certificate2.CreateFromPem(read(certificate).Text, read(tls.Required("key")).Text));

        // Windows cannot use a key that was only ever in memory, until it has been through PKCS #12.
        Certificate = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
    }

    public X509Certificate2 Certificate { get; }

    /// <summary>Whether the certificate is in date, and leads to the cluster's authority and no other.</summary>
    public bool Trusts(X509Certificate2? certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(_authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
    }

    /// <summary>Redis may hold a certificate of the cluster's authority, or one that the system trusts for its name.</summary>
    public bool TrustsRedis(X509Certificate? certificate, SslPolicyErrors errors) =>
        errors == SslPolicyErrors.None || Trusts(certificate as X509Certificate2);

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = Certificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);

        // Silos are found by address, so names are not checked; the handshake needs one all the same.
        options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "losscluster";
    }

    private static X509Certificate2 Parse(Setting file, string fault, Func<X509Certificate2> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw file.Error($"{Quote.Text(file.Name())} {fault}");
        }
    }
}
