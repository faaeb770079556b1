using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HmfCluster.Actors.Events;
using HmfCluster.Storage;
using HmfCluster.Storage.Files;

namespace HmfCluster.Actors.Links;

/// <summary>
/// The one certificate, with its private key, that every node shows and that is the only one any node accepts.
/// </summary>
internal sealed class ClusterKey : IDisposable
{
    private const UnixFileMode ReadableByOthers = UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    private const int MaxBytes = 1 << 16;

    private ClusterKey(byte[] pfx) => Certificate = X509CertificateLoader.LoadPkcs12(pfx, null);

    public static string DefaultPath =>
        Path.Combine(
            Environment.GetEnvironmentVariable("XDG_CONFIG_HOME") is { Length: > 0 } chosen
                ? chosen
                : Environment.GetFolderPath(
                    Environment.SpecialFolder.ApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
            "hmf",
            "cluster.pfx"
        );

    public X509Certificate2 Certificate { get; }

    /// <summary>A key that only this process ever has.</summary>
    public static ClusterKey Ephemeral() => new(Generate());

    public static ClusterKey LoadOrCreate(string path)
    {
        try
        {
            if (!Path.Exists(path))
                Create(Path.GetFullPath(path));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot make the cluster key {path}, as its folder is read-only, full or missing "
                    + $"({e.Message}). Give the seed and the workers a --key in a folder that you can write, "
                    + "or set XDG_CONFIG_HOME"
            );
        }

        return Load(path);
    }

    public static ClusterKey Load(string path)
    {
        try
        {
            var key =
                File.Exists(path) && new FileInfo(path).Length <= MaxBytes
                    ? new ClusterKey(File.ReadAllBytes(path))
                    : null;
            if (key is not { Certificate.HasPrivateKey: true })
            {
                key?.Dispose();
                throw new CryptographicException();
            }

            if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & ReadableByOthers) != 0)
                Event
                    .Warning.Log()
                    .Warning("Others can read the key {Path:l}, and so join the cluster; run chmod 600 on it", path);
            return key;
        }
        catch (CryptographicException)
        {
            throw new InputException($"{path} is not a cluster key; give --key the file that 'hmf seed' made");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(
                $"you may not read the key {path}; ask its owner for a copy, and name that with --key"
            );
        }
    }

    /// <summary>Windows keeps a loaded private key in a file of the user's profile, which only this deletes.</summary>
    public void Dispose() => Certificate.Dispose();

    public bool Matches(X509Certificate? shown) =>
        shown is not null && Certificate.RawDataMemory.Span.SequenceEqual(shown.GetRawCertData());

    private static byte[] Generate()
    {
        using var pair = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=hmf", pair, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UnixEpoch,
            DateTimeOffset.UtcNow.AddYears(100)
        );
        return certificate.Export(X509ContentType.Pkcs12);
    }

    /// <summary>The file is never readable by others, and appears whole: workers may be waiting for it.</summary>
    private static void Create(string path)
    {
        try
        {
            AtomicFile.CreateSecret(path, Generate());
            Event
                .Remark.Log()
                .Information(
                    "Made the cluster key {Path:l}; copy it to any worker that does not share this folder",
                    path
                );
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another seed made it first, and both use that one.
        }
    }
}
